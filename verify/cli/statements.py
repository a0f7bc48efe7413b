"""`verify list`, `lemma` and `census`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from verify.cli import options as o
from verify.cli.progress import watched
from verify.cli.screen import emit, finish, progress_bars, result_json, say, show_result, table
from verify.kernel.certificates.summary import Summary, summarize
from verify.kernel.errors import expect
from verify.kernel.numbers.reading import Json
from verify.kernel.numbers.sets import counted
from verify.kernel.verdicts import REFUTED


def list_statements(as_json: o.AsJson = False) -> None:
    """List the statements that can be checked."""
    from verify.paper.index import FINDINGS, STATEMENTS

    if as_json:
        listed = [
            {
                "statement": s.id,
                "kind": s.kind,
                "label": s.label,
                "title": s.title,
                "formula": s.formula,
                "twin": s.twin,
            }
            for s in STATEMENTS
        ]
        emit(
            {
                "statements": listed,
                "findings": [
                    {"statement": f.id, "place": f.place, "title": f.problem, "repair": f.repair}
                    for f in FINDINGS
                ],
            }
        )
    else:
        table(
            ("statement", "label", "says", "its twin says"),
            [(s.name, s.label, s.title, s.twin) for s in STATEMENTS],
        )
        table(
            ("finding", "about"),
            [row for f in FINDINGS for row in ((f.id, f.place), *((p.id, p.title) for p in f.parts))],
        )


def _statement(text: str, twin: bool) -> str:
    from verify.paper.index import ALL_IDS, resolve

    statement = resolve(text)
    expect(not twin or f"{statement}-twin" in ALL_IDS, f"{statement} has no twin")
    return f"{statement}-twin" if twin else statement


def lemma(
    statement: Annotated[str, Argument(metavar="ID", help="A number or a label from `verify list`.")],
    instance: o.InstanceFile = None,
    twin: Annotated[bool, Option("--twin", help="Check its near miss instead.")] = False,
    matroid: o.MatroidSpec = None,
    function: o.FunctionSpec = None,
    field: o.Field = None,
    rank: o.Rank = None,
    header: o.Header = None,
    encoding: o.Encoding = None,
    out: o.Out = o.DEFAULT_OUT,
    as_json: o.AsJson = False,
) -> None:
    """Check one statement, on your instance or else on the built-in suite."""
    from contextlib import nullcontext

    from verify.instances.files import about
    from verify.paper.entry import Finding
    from verify.paper.index import BY_ID, entry_of
    from verify.paper.suites.single import check_lemma

    statement, given = _statement(statement, twin), instance or matroid or function
    entry = entry_of(statement)
    data, source = (
        o.read_instance(instance, matroid, function, field, rank, header, encoding) if given else (None, "")
    )
    with about(source) if given else nullcontext(), progress_bars() as progress:
        summary = check_lemma(statement, data, Path(source).stem, o.writable(out), progress)
    if given and not entry.takes_an_instance(statement):
        say(f"note: {statement} does not speak of one instance, so yours was not used", aside=True)
    if as_json:
        emit(result_json(summary))
    else:
        show_result(summary, BY_ID[statement].name if statement in BY_ID else statement)
        if isinstance(entry, Finding) and entry.repair and statement == entry.false_id:
            fails = (
                "fails here, which confirms the finding"
                if summary.verdict == REFUTED
                else "does not fail here"
            )
            say(f"  The verdict is on the paper's step as written. It {fails}.")
        _show_case(summary, data.get("labels", []) if data else [])
    finish(summary.verdict)


def _show_case(summary: Summary, labels: list[object]) -> None:
    """The counterexample, or else the tightest case; if there is one, a case that could have failed."""
    from verify.report.wording import figure

    if summary.lead is None or "tightest" not in summary.lead.figures:
        return
    if summary.verdict == REFUTED:
        heading, found = "counterexample", summary.lead.figures
    elif summary.lead.closest:
        heading, found = "tightest case, of those not tight by definition", summary.lead.closest
    else:
        heading, found = "every case is an identity or tight by definition, such as", summary.lead.figures
    sides = {key: found[key] for key in ("left", "right")}
    say(f"  {heading}: {figure(_labelled(found['tightest'], labels))}; {figure(sides)}")


def _labelled(case: Json, labels: list[object]) -> Json:
    from verify.kernel.numbers.sets import Names

    names = Names([str(label) for label in labels])

    def shown(value: object) -> object:
        if isinstance(value, list):
            return "(" + ", ".join(map(names.one, value)) + ")"
        return names.one(value) if isinstance(value, int) else value

    return {key: shown(value) for key, value in case.items()}


def census(
    max_n: Annotated[int, Option("--max-n", metavar="N", help="The most elements: up to 9.")],
    statement: Annotated[
        str | None, Option("--lemma", metavar="ID", help="Run this statement at every base.")
    ] = None,
    twin: Annotated[
        bool, Option("--twin", help="Find the smallest matroid on which its twin fails.")
    ] = False,
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
    out: o.Out = o.DEFAULT_OUT,
    as_json: o.AsJson = False,
) -> None:
    """Go through every matroid on 1 to N elements."""
    from verify.instances.generator import familiar_name
    from verify.jobs.workers import Workers
    from verify.paper.exchange import LEMMA_2_1
    from verify.paper.suites.census import lemma_census, sliced_census
    from verify.report.wording import figure

    o.one_executor(jobs, scheduler)
    resumed, chosen = 0, _statement(statement or LEMMA_2_1.id, twin)
    with Workers(jobs, scheduler) as workers, progress_bars() as progress:
        if chosen == LEMMA_2_1.id:
            checked = sliced_census(max_n, o.writable(out), workers, progress)
        else:
            entry, resumed = lemma_census(chosen, max_n, o.writable(out), workers, progress)
            checked = [entry]
    summaries = [summarize(entry.statement, [entry]) for entry in checked]
    figures = summaries[0].lead.figures if summaries[0].lead else {}
    places = {
        key: {**at, "name": familiar_name(at["n"], at["rank"], at["revlex"])}
        for key in ("first", "tightest")
        if (at := figures.get(key))
    }
    if as_json:
        counts = {"matroids": figures["matroids"], "pairs": figures["pairs"], "resumed": resumed}
        emit(
            {
                **counts,
                "results": list(map(result_json, summaries)),
                "counterexample": places.get("first"),
                "tightest": places.get("tightest"),
            }
        )
    else:
        say(
            f"{counted(figures['matroids'], 'matroid')}, {counted(figures['pairs'], 'ordered pair')} of bases"
        )
        if resumed:
            say(f"{counted(resumed, 'shard')} came from checkpoints, and were checked again")
        for summary in summaries:
            show_result(summary)
        for key, at in places.items():
            heading = (
                "smallest counterexample"
                if key == "first"
                else f"smallest slack, {figure(at['figures']['slack'])}"
            )
            known = f"{at['name']}, " if at["name"] else ""
            say(f"  {heading}: {known}rank {at['rank']} on {at['n']} elements, revlex {at['revlex']}")
            say(f"    {figure(at['figures'])}")
    finish(summaries[0].verdict)


def generate(
    out: Annotated[Path, Option(metavar="FILE", help="Where the list is written.")],
    max_n: Annotated[int, Option("--max-n", min=1, max=8, metavar="N", help="The most elements.")] = 8,
    as_json: o.AsJson = False,
) -> None:
    """Generate every matroid on 1 to N elements, up to isomorphism."""
    from verify.instances.generator import listing
    from verify.jobs.output import write_file

    o.writable(out.parent)
    expect(not out.is_dir(), f"--out: {out} is a folder")
    with watched("generating matroids"):
        text = listing(max_n)
    write_file(out, text)
    if as_json:
        emit({"matroids": text.count("\n"), "file": str(out)})
    else:
        say(f"{counted(len(text.splitlines()), 'matroid')} in {out}")
