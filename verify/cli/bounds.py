"""`verify bound`."""

from typing import Annotated

from flint import fmpq
from typer import Option

from verify.cli import options as o
from verify.cli.screen import emit, finish, result_json, say, show_result, table
from verify.kernel.certificates.summary import summarize_one
from verify.kernel.errors import expect
from verify.kernel.numbers.reading import Json, one_of, parse_json


def bound(
    n: Annotated[int, Option("--n", metavar="N", help="The number of elements.")],
    rank: Annotated[int, Option(metavar="K", help="The rank.")],
    rounds: Annotated[int, Option(metavar="T", help="The horizon.")],
    learner: Annotated[
        str, Option(metavar="balanced|epoch", help="Algorithm 2, or the epoch learner of Remark 3.")
    ] = "balanced",
    tuning: o.Tuning = "paper",
    out: o.Out = o.DEFAULT_OUT,
    as_json: o.AsJson = False,
) -> None:
    """Evaluate Theorem 5.11 with explicit constants, or the bound of the epoch learner."""
    from verify.jobs.issuing import save
    from verify.jobs.job import Job
    from verify.paper.epochs import REMARK_3
    from verify.paper.regret import REMARK_2
    from verify.paper.suites.certifying import certify

    sizes, name = {"n": n, "rank": rank, "rounds": rounds}, f"n{n}-k{rank}-T{rounds}"
    one_of(tuning, ("paper", "sharp"), "--tuning")
    epochs = one_of(learner, ("balanced", "epoch"), "--learner") == "epoch"
    if epochs:
        expect(
            tuning == "paper", "--tuning sharp is for Algorithm 2; the epoch learner has only its own tuning"
        )
        job, source = Job(REMARK_3.id, "enclosed", sizes, name), "Remark 3"
    else:
        job, source = (
            Job(REMARK_2.id, "enclosed", {**sizes, "tuning": tuning}, f"{name}-{tuning}"),
            "Theorem 5.11",
        )
    issued = certify(job)
    summary = summarize_one(save(issued, o.writable(out)))
    horizons = {key: value for key, value in parse_json(issued.text)["witness"].items() if key != "result"}
    found = {"cap": None, **issued.verdict.figures, **horizons}
    if as_json:
        emit({**result_json(summary), **found})
    else:
        _show_bound(found)
        if not found["learns"]:
            speaker = "the remark" if epochs else "the theorem"
            say(f"At this horizon {speaker} prescribes a fixed base, and gives only the trivial bound.")
        if not epochs and n > 1 and says_nothing(found["bound"], rounds):
            say(POINTER)
        show_result(summary, f"{source}, evaluated")
    finish(summary.verdict)


POINTER = "This bound is no better than the trivial one. That of --learner epoch applies far sooner."


def says_nothing(bound: Json, rounds: int) -> bool:
    """Whether the enclosure of a bound reaches (1 − 1/e)·T."""
    from verify.kernel.numbers.balls import alpha, precisely

    return precisely(lambda: not alpha() * rounds > fmpq(bound["upper"]))


def _show_bound(found: Json) -> None:
    from verify.report.wording import figure

    rows = [("bound on the expected regret", found["bound"])]
    if "closed_form" in found:
        rows.append(("2.53·(n·k²·log n)^(1/3)·T^(2/3) + 2", found["closed_form"]))
    rows.append(("trivial bound, (1 − 1/e)·T", found["trivial"]))
    if found["learns"]:
        rows.append(("epoch m", found["epoch"]) if "epoch" in found else ("cap L", found["cap"]))
        rows += [("γ", found["gamma"]), ("η", found["eta"]), ("δ", found["delta"])]
    rows += [
        ("learning starts at T", f"{found['learning_from']:,}"),
        ("below the trivial bound from T", f"{found['informative_from']:,}"),
    ]
    table(("quantity", "value"), [(name, figure(value, 15)) for name, value in rows])
