"""Statements over every small matroid.

A census is cut into shards. Each gives a Tally, and `conclude` alone turns tallies into an outcome,
so that the same kernel code runs in one process or on many machines.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from flint import fmpq

from verify.kernel.certificates.checks import CHECKS, Check, Outcome, checks
from verify.kernel.certificates.judge import judge
from verify.kernel.certificates.streams import read_lines
from verify.kernel.errors import InputError, Rejected, require
from verify.kernel.methods.slices import count_matched_pairs, revlex_spec
from verify.kernel.numbers.reading import Json, items
from verify.kernel.numbers.sets import Names, counted, elements
from verify.kernel.objects.instance import Instance
from verify.kernel.objects.matroid_lists import LISTED_UP_TO, PUBLISHED_COUNTS, block_lines, blocks
from verify.kernel.objects.matroid_specs import read_matroid
from verify.kernel.objects.standard import standard_value
from verify.kernel.statements import descent, estimator, exchange, gains, losses, multilinear, walk
from verify.kernel.verdicts import HOLDS, REFUTED, all_of

# The statements of these modules are in the table by now, and get a census at the end of this one.
_ENTERED = (descent, estimator, exchange, gains, losses, multilinear, walk)

_NO_CENSUS = ("finding", "projection", "remark")

SHARD_SIZE = 12
KEYS = "elements matroids"


class Shard(NamedTuple):
    n: int
    k: int
    offset: int
    lines: list[str]


class Tally(NamedTuple):
    n: int
    matroids: int
    pairs: int
    verdict: str = HOLDS
    failures: int = 0
    first_failure: Json | None = None
    tightest: Json | None = None


def sliced_tally(instance: Instance, n: int, k: int) -> Tally:
    lines = block_lines(instance, n, k)
    return Tally(n, len(lines), count_matched_pairs(n, k, lines))


def shards(instance: Instance) -> Iterator[Shard]:
    for n, k in blocks(instance):
        lines = block_lines(instance, n, k)
        for offset in range(0, len(lines), SHARD_SIZE):
            yield Shard(n, k, offset, lines[offset : offset + SHARD_SIZE])


def member_method(statement: str) -> str | None:
    """The check that a census runs on each matroid, if the statement takes one."""
    for method in ("exact", "enclosed"):
        check = CHECKS.get((statement, method))
        if check and check.whole and "matroid" in check.instance_keys.known:
            return method
    return None


def members(statement: str, shard: Shard, line: str) -> list[Json]:
    """The instances for one matroid: standard data, τ = 1/2, and every base. Rank 0 has none."""
    check: Check = CHECKS[statement, str(member_method(statement))]
    spec, keys = revlex_spec(shard.n, shard.k, line), check.instance_keys
    matroid = read_matroid(spec, Names())
    if shard.k == 0:
        return []
    wanted = [
        key for key in keys.known if key in (*keys.required, "point") and key not in ("matroid", "base")
    ]
    data = {"matroid": spec, **{key: standard_value(key, matroid) for key in wanted}}
    if "tau" in keys.known:
        data["tau"] = "1/2"
    if check.census_data:
        data |= check.census_data(matroid, check.twin)
    return [{**data, "base": elements(A)} for A in matroid.bases] if "base" in keys.required else [data]


def _slack(found: Json) -> fmpq:
    slack = found["figures"]["slack"]
    return fmpq(slack["lower"] if isinstance(slack, dict) else slack)


def shard_tally(statement: str, shard: Shard, witnesses: object) -> Tally:
    """Checks one list of witnesses for each matroid of the shard."""
    tallies = []
    listed = items(witnesses, "shard", len(shard.lines))
    for index, (line, each) in enumerate(zip(shard.lines, listed, strict=True), shard.offset):
        place = {"n": shard.n, "rank": shard.k, "index": index, "revlex": line}
        try:
            instances = members(statement, shard, line)
            outcomes = [
                (judge(statement, str(member_method(statement)), data, witness), data.get("base"))
                for data, witness in zip(instances, items(each, "shard", len(instances)), strict=True)
            ]
        except InputError as error:
            raise Rejected(f"entry {index} of rank {shard.k} on {shard.n} elements: {error}") from None
        found: list[Json] = [
            {**place, "start": start, "figures": outcome.figures} for outcome, start in outcomes
        ]
        verdicts = [outcome.verdict for outcome, _ in outcomes]
        failure = found[verdicts.index(REFUTED)] if REFUTED in verdicts else None
        tightest = min((f for f in found if "slack" in f["figures"]), key=_slack, default=None)
        pairs, verdict = line.count("*") ** 2, all_of([HOLDS, *verdicts])
        tallies.append(Tally(shard.n, 1, pairs, verdict, int(failure is not None), failure, tightest))
    return _merged(tallies)


def _merged(tallies: Sequence[Tally]) -> Tally:
    return Tally(
        tallies[-1].n,
        sum(tally.matroids for tally in tallies),
        sum(tally.pairs for tally in tallies),
        all_of(tally.verdict for tally in tallies),
        sum(tally.failures for tally in tallies),
        next((tally.first_failure for tally in tallies if tally.first_failure), None),
        min((tally.tightest for tally in tallies if tally.tightest), key=_slack, default=None),
    )


def conclude(statement: str, method: str, instance: Instance, tallies: Sequence[Tally]) -> Outcome:
    most = blocks(instance)[-1][0]
    for n in range(1, most + 1):
        found, published = sum(t.matroids for t in tallies if t.n == n), PUBLISHED_COUNTS[n - 1]
        require(found == published, f"{found:,} matroids on {n} elements, and {published:,} are known")
    whole = _merged(tallies)
    figures: Json = {"matroids": whole.matroids, "pairs": whole.pairs}
    scope = f"every matroid on 1 to {most} elements ({counted(whole.matroids, 'matroid')})"
    if method == "census":
        figures |= {"failures": whole.failures, "first": whole.first_failure, "tightest": whole.tightest}
        scope += ", bar rank 0; every base; one standard choice of the statement's other data, and one Q"
        scope += " where it takes one; loops deleted where it needs x > 0"
        if caveat := CHECKS[statement, str(member_method(statement))].caveat:
            scope += f"; {caveat}"
    elif statement == "2.1":
        scope += f"; the base axiom, and all {whole.pairs:,} ordered pairs of bases"
    else:
        require(all(map(exchange.comparator_identity, range(1, most + 1))), "the comparator identity fails")
        figures["ranks"] = most
        scope += "; every base; every x in P(M); the comparator identity for all f and τ"
    compared = min(most, LISTED_UP_TO)
    listed = "the list of matroids is complete if the published counts are right: the kernel has checked"
    assumptions = [f"{listed} that it has those lengths, with no two isomorphic up to {compared} elements"]
    if most > LISTED_UP_TO:
        assumptions.append("no two of matroid-database's matroids on 9 elements are isomorphic")
    return Outcome(whole.verdict, scope, figures, tuple(assumptions))


def _sliced(statement: str, instance: Instance, witness: Json, twin: bool) -> Outcome:
    tallies = [sliced_tally(instance, n, k) for n, k in blocks(instance)]
    return conclude(statement, "sliced", instance, tallies)


def _streamed(statement: str, instance: Instance, witness: Json, twin: bool) -> Outcome:
    """The stream has one line for each shard."""
    lines = read_lines(instance.folder, witness["stream"])
    tallies = [shard_tally(statement, shard, next(lines, None)) for shard in shards(instance)]
    require(not any(True for _ in lines), "the stream goes on past the last shard")
    return conclude(statement, "census", instance, tallies)


for _statement in ("2.1", "4.2"):
    checks(_statement, "sliced", KEYS, grade="proved", twin=None)(partial(_sliced, _statement))

for _statement in sorted({statement for statement, _ in CHECKS}):
    if (_method := member_method(_statement)) and not _statement.startswith(_NO_CENSUS):
        checks(_statement, "census", KEYS, "stream", grade=_method, twin=None)(partial(_streamed, _statement))
