"""The census: shards on any executor, with checkpoints. The kernel tallies each shard."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from itertools import groupby
from pathlib import Path

from verify.jobs.issuing import Issued, certificate_text, save
from verify.jobs.job import Job, file_name
from verify.jobs.output import CHECKPOINTS, remove_empty, replacing_stream, scratch_for, write_checkpoint
from verify.jobs.workers import Progress, Workers
from verify.kernel import limits
from verify.kernel.certificates.certificate import read_text, verdict_from
from verify.kernel.certificates.kinds import all_checks
from verify.kernel.certificates.summary import Checked
from verify.kernel.errors import InputError, expect
from verify.kernel.numbers.reading import Json, canonical, fields, integer, parse_json
from verify.kernel.objects.instance import Instance
from verify.kernel.objects.matroid_lists import PUBLISHED_COUNTS, block_lines, blocks
from verify.kernel.statements.census import (
    Shard,
    Tally,
    conclude,
    member_method,
    members,
    shard_tally,
    shards,
    sliced_tally,
)
from verify.kernel.verdicts import REFUTED
from verify.paper.index import find_witness
from verify.paper.specimens import all_matroids

CHECKPOINT_FORMAT = 1
CENSUS_METHODS = ("sliced", "census")


def census_data(most: int) -> Json:
    integer(most, "--max-n", 1, limits.CENSUS_ELEMENTS)
    data = all_matroids(most)
    block_lines(Instance(data), most, 1)  # Asks for a missing extra before any work is done.
    return data


def _concluded(
    statement: str, method: str, data: Json, witness: Json, tallies: Sequence[Tally], out: Path
) -> Checked:
    outcome = conclude(statement, method, Instance(data), tallies)
    job = Job(statement, method, data, str(data["elements"]))
    text = certificate_text(statement, method, data, witness, outcome)
    return save(Issued(job, text, verdict_from(statement, method, data, outcome)), out)


def _sliced_block(data: Json, block: tuple[int, int]) -> Tally:
    return sliced_tally(Instance(data), *block)


def sliced_census(most: int, out: Path, workers: Workers, progress: Progress) -> list[Checked]:
    """Every statement that has this method, in one pass. There is no search, so nothing to checkpoint."""
    data = census_data(most)
    todo = blocks(Instance(data))
    advance, tallies = progress(f"census to {most} elements", len(todo)), {}
    for position, tally in workers.results(partial(_sliced_block, data), todo):
        tallies[position] = tally
        advance(1)
    ordered = [tallies[position] for position in range(len(todo))]
    return [
        _concluded(statement, method, data, {}, ordered, out)
        for statement, method in all_checks()
        if method == "sliced"
    ]


def _run_shard(statement: str, task: tuple[Shard, str, str | None]) -> tuple[str, str, Tally, bool]:
    """A checkpoint saves the search. Its witnesses are checked like any others, or found again."""
    shard, name, saved = task
    with suppress(InputError):
        checkpoint = fields(parse_json(saved or ""), "format witnesses", "checkpoint")
        if checkpoint["format"] == CHECKPOINT_FORMAT:
            witnesses = checkpoint["witnesses"]
            return name, canonical(witnesses), shard_tally(statement, shard, witnesses), True
    method = str(member_method(statement))
    instances = (members(statement, shard, line) for line in shard.lines)
    found = canonical([[find_witness(statement, method, data) for data in each] for each in instances])
    return name, found, shard_tally(statement, shard, parse_json(found)), False


class Checkpoints:
    """One file for each finished shard. Censuses of one statement share them, so each that is unfinished
    leaves a mark, and a shard stays while a marked census needs it."""

    _BEFORE, _AFTER = f'{{"format":{CHECKPOINT_FORMAT},"witnesses":', "}\n"

    def __init__(self, out: Path, statement: str, most: int) -> None:
        self.folder, self._most = out / CHECKPOINTS / file_name(statement), most
        self._mark = self.folder / f"{most}-elements.unfinished"

    def task(self, shard: Shard) -> tuple[Shard, str, str | None]:
        """The shard, the name of its checkpoint, and what that holds."""
        name = f"{shard.n}-{shard.k}-{shard.offset}.shard"
        with suppress(InputError):
            return shard, name, read_text(self.folder / name)
        return shard, name, None

    def store(self, name: str, witnesses: str) -> None:
        if not self._mark.exists():
            write_checkpoint(self._mark, "")
        write_checkpoint(self.folder / name, self._BEFORE + witnesses + self._AFTER)

    def discard(self) -> None:
        with suppress(OSError):
            self._mark.unlink(missing_ok=True)
            sizes = {
                path: int(match[1])
                for path in self.folder.iterdir()
                if (match := re.match(r"\.?([0-9]+)-", path.name))
            }
            # A larger shard without a mark comes from a release that left none.
            needed = [n for path, n in sizes.items() if path.suffix == ".unfinished" or n > self._most]
            for path, n in sizes.items():
                if n > max(needed, default=0):
                    path.unlink(missing_ok=True)
        remove_empty(self.folder, self.folder.parent)


def lemma_census(
    statement: str, most: int, out: Path, workers: Workers, progress: Progress
) -> tuple[Checked, int]:
    """The certificate, and how many shards were resumed. A twin stops at the first size that refutes it."""
    expect(
        (statement, "census") in all_checks(),
        f"{statement} does not speak of one matroid, so it has no census",
    )
    twin, checkpoints = statement.endswith("-twin"), Checkpoints(out, statement, most)
    everything = shards(Instance(census_data(most)))
    advance = progress(f"{statement} on every matroid", sum(PUBLISHED_COUNTS[:most]))
    tallies: list[Tally] = []
    places: list[tuple[int, int]] = []  # In our own copy, since another census may clear the checkpoints.
    resumed, folder = 0, out / file_name(statement)
    with scratch_for(folder / f"census-{most}.jsonl.gz") as copy:
        for _, stage in groupby(everything, lambda shard: shard.n if twin else 0):
            finished, tasks = {}, map(checkpoints.task, stage)
            for position, (file, witnesses, tally, reused) in workers.results(
                partial(_run_shard, statement), tasks
            ):
                checkpoints.store(file, witnesses)
                finished[position] = (copy.tell(), copy.write(f"{witnesses}\n".encode())), tally
                resumed += reused
                advance(tally.matroids)
            for _, (place, tally) in sorted(finished.items()):
                places.append(place)
                tallies.append(tally)
            if any(tally.verdict == REFUTED for tally in tallies):
                break
        name = f"census-{tallies[-1].n}.jsonl.gz"
        with replacing_stream(folder / name) as stream:
            for start, length in places:
                copy.seek(start)
                stream.write(copy.read(length))
    checked = _concluded(statement, "census", census_data(tallies[-1].n), {"stream": name}, tallies, out)
    checkpoints.discard()
    return checked, resumed
