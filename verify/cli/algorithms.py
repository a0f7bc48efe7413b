"""`verify exchange`, `walk`, `maximize` and `project`."""

from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Option

from verify.cli import options as o
from verify.cli.screen import emit, finish, progress_bars, result_json, say, show_result, table
from verify.kernel.certificates.summary import Summary, summarize_one
from verify.kernel.numbers.reading import Json, parse_json
from verify.kernel.numbers.sets import counted, elements, mask_of
from verify.kernel.objects.instance import Instance


def _certified(
    statement: str, method: str, data: Json, source: str, out: Path, *needed: str
) -> tuple[Summary, Json, Json]:
    """The result, the kernel's figures and the whole certificate."""
    from verify.instances.files import about
    from verify.jobs.issuing import fingerprinted, issue, save
    from verify.paper.index import completed, find_witness
    from verify.paper.suites.single import with_defaults

    o.writable(out)
    with about(source), progress_bars() as announce:
        announce("completing the instance", 0)
        job, defaulted = completed(statement, method, data, Path(source).stem, *needed)
        announce("searching for a witness", 0)
        witness = find_witness(statement, method, job.data)
        announce("checking the witness", 0)
        issued = issue(fingerprinted(job), witness)
    return (
        with_defaults(summarize_one(save(issued, out)), defaulted),
        issued.verdict.figures,
        parse_json(issued.text),
    )


def exchange(
    instance: o.InstanceFile = None,
    matroid: o.MatroidSpec = None,
    field: o.Field = None,
    rank: o.Rank = None,
    header: o.Header = None,
    encoding: o.Encoding = None,
    out: o.Out = o.DEFAULT_OUT,
    as_json: o.AsJson = False,
) -> None:
    """Find a balanced exchange from `base` with the marginal `point`."""
    from verify.paper.exchange import THEOREM_4_3

    data, source = o.read_instance(instance, matroid, None, field, rank, header, encoding)
    summary, figures, certificate = _certified(THEOREM_4_3.id, "exact", data, source, out, "base")
    Q, used = certificate["witness"]["flows"][0]["Q"], Instance(certificate["instance"])
    if as_json:
        emit(
            {
                **result_json(summary),
                "Q": Q,
                "base": elements(used.base()),
                "point": [str(share) for share in used.point],
            }
        )
    else:
        table(
            ("i leaves", "j enters", "Q(i,j)"),
            [(used.names.one(i), used.names.one(j), mass) for i, j, mass in Q],
        )
        say(
            ", ".join(
                [
                    f"{figures['vertices']} vertices",
                    counted(figures["arcs"], "arc"),
                    counted(figures["calls"], "oracle call"),
                ]
            )
        )
        show_result(summary, THEOREM_4_3.name)
    finish(summary.verdict)


def walk(
    instance: o.InstanceFile = None,
    rule: Annotated[
        str | None, Option(metavar="NAME", help="balanced, gkss, worst, uniform or given.")
    ] = None,
    epsilon: o.Epsilon = None,
    matroid: o.MatroidSpec = None,
    function: o.FunctionSpec = None,
    field: o.Field = None,
    rank: o.Rank = None,
    header: o.Header = None,
    encoding: o.Encoding = None,
    out: o.Out = o.DEFAULT_OUT,
    as_json: o.AsJson = False,
) -> None:
    """Enclose the law of Algorithm 1, and the slack of Theorem 3.5."""
    from verify.paper.walk import THEOREM_3_5
    from verify.report.wording import figure

    data, source = o.read_instance(
        instance, matroid, function, field, rank, header, encoding, rule=rule, epsilon=epsilon
    )
    summary, figures, _ = _certified(THEOREM_3_5.id, "law", data, source, out)
    if as_json:
        keys = ("expected_value", "expected_deficit", "expected_loss", "bounds", "comparator", "law")
        emit({**result_json(summary), **{key: figures[key] for key in keys}})
    else:
        names = Instance(data).names
        rows = [
            ("E f(A(1))", figures["expected_value"]),
            (f"E Σ D_J(O), for O = {names.set(mask_of(figures['comparator']))}", figures["expected_deficit"]),
            ("first bound of Theorem 3.5", figures["bounds"][0]),
            ("second bound", figures["bounds"][1]),
            ("slack of the first bound", figures["slack"]),
            *(
                (f"E L_t at {names.one(j)}", loss or "undefined, since x is 0")
                for j, loss in enumerate(figures["expected_loss"])
            ),
        ]
        table(("quantity", "value"), [(name, figure(value, 22)) for name, value in rows])
        show_result(summary, THEOREM_3_5.name)
    finish(summary.verdict)


def maximize(
    instance: o.InstanceFile = None,
    seed: o.Seed = 0,
    epsilon: o.Epsilon = None,
    matroid: o.MatroidSpec = None,
    function: o.FunctionSpec = None,
    field: o.Field = None,
    rank: o.Rank = None,
    header: o.Header = None,
    encoding: o.Encoding = None,
    as_json: o.AsJson = False,
) -> None:
    """Draw one base by the GKSS walk. `verify lemma gkss` certifies its mean value."""
    from verify.algorithms.learning import gkss
    from verify.instances.files import about
    from verify.kernel.errors import expect

    data, source = o.read_instance(
        instance, matroid, function, field, rank, header, encoding, epsilon=epsilon
    )
    given = Instance({"epsilon": "1/100", **data, "seed": seed})
    with about(source), progress_bars() as announce:
        expect("function" in data, "there is no function to maximize")
        start = given.base() if "base" in data else given.matroid.first_base
        base = gkss.maximize(
            given.matroid,
            given.function,
            start,
            given.fraction("epsilon"),
            given.count("seed", 0, 2**64),
            partial(announce, "walking"),
        )
    if as_json:
        emit({"base": elements(base), "value": str(given.function.value(base))})
    else:
        say(f"f({given.names.set(base)}) = {given.function.value(base)}")
        say("This is one random draw. The guarantee is on the mean over draws.")


def project(
    instance: o.InstanceFile = None,
    delta: o.Delta = None,
    matroid: o.MatroidSpec = None,
    field: o.Field = None,
    rank: o.Rank = None,
    header: o.Header = None,
    encoding: o.Encoding = None,
    out: o.Out = o.DEFAULT_OUT,
    as_json: o.AsJson = False,
) -> None:
    """Find the exact entropy projection of `weights` onto K_δ."""
    data, source = o.read_instance(instance, matroid, None, field, rank, header, encoding, delta=delta)
    summary, figures, _ = _certified("projection", "exact", data, source, out)
    if as_json:
        emit({**result_json(summary), "x": figures["x"], "center": figures["center"]})
    else:
        names, pairs = Instance(data).names, zip(figures["x"], figures["center"], strict=True)
        table(("element", "x", "x°"), [(names.one(u), x, center) for u, (x, center) in enumerate(pairs)])
        show_result(summary)
    finish(summary.verdict)
