"""`verify run`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from verify.cli import options as o
from verify.cli.bounds import POINTER, says_nothing
from verify.cli.screen import emit, finish, progress_bars, result_json, say, show_result, table
from verify.kernel.certificates.summary import summarize_one
from verify.kernel.numbers.reading import Json, texts
from verify.kernel.numbers.sets import counted
from verify.kernel.objects.instance import Instance


def _run_figures(figures: Json, data: Json) -> Json:
    from verify.paper.learner_settings import PARAMETERS

    best = figures["best"]
    return {
        "reward": figures["reward"],
        "best": best["lower"] if best["lower"] == best["upper"] else best,
        "best_exact": best["lower"] == best["upper"],
        "regret": figures["regret"],
        "bound": figures["bound"],
        "learner": data["learner"],
        "parameters": {key: data[key] for key in PARAMETERS if key in data},
    }


def run(
    rounds: Annotated[int, Option(metavar="T", help="The horizon.")],
    instance: o.InstanceFile = None,
    seed: o.Seed = 0,
    learner: Annotated[
        str,
        Option(
            metavar="balanced|epoch|exp4",
            help="Algorithm 2, our epoch learner, or Exp4 over Brualdi policies.",
        ),
    ] = "balanced",
    tuning: o.Tuning = "paper",
    epsilon: o.Epsilon = None,
    gamma: Annotated[str | None, Option(metavar="NUMBER", help="The chance γ of exploring.")] = None,
    delta: o.Delta = None,
    eta: Annotated[str | None, Option(metavar="NUMBER", help="The learning rate η.")] = None,
    cap: Annotated[int | None, Option(metavar="L", help="The cap on a round's events.")] = None,
    epoch: Annotated[
        int | None, Option(metavar="M", help="The rounds in an epoch, for that learner.")
    ] = None,
    matroid: o.MatroidSpec = None,
    function: o.FunctionSpec = None,
    field: o.Field = None,
    rank: o.Rank = None,
    header: o.Header = None,
    encoding: o.Encoding = None,
    out: o.Out = o.DEFAULT_OUT,
    as_json: o.AsJson = False,
) -> None:
    """Run a learner against `rewards`, and certify the run from its trace."""
    from verify.instances.files import about
    from verify.jobs.issuing import fingerprinted, save
    from verify.jobs.output import write_file
    from verify.paper.learner_settings import Spelling, advice, run_job
    from verify.paper.suites.runs import Run
    from verify.paper.suites.single import with_defaults
    from verify.report.pictures import as_png, run_picture

    data, source = o.read_instance(instance, matroid, function, field, rank, header, encoding)
    # A file's ε and δ are those of `walk` and `project`. A run takes the theorem's, or the options.
    given = {"epsilon": epsilon, "gamma": gamma, "delta": delta, "eta": eta, "cap": cap, "epoch": epoch}
    data = {key: value for key, value in (data | given).items() if value is not None}
    with about(source), progress_bars() as progress:
        job, defaulted = run_job(data, Path(source).stem, rounds, seed, learner, tuning)
        job, read = fingerprinted(job), Instance(job.data)
        folder = job.folder(o.writable(out))
        spelled = Spelling("--gamma 1/10, and --eta if you wish", "--learner epoch")
        notes = advice(read, data, learner, tuning, spelled)
        for note in notes:
            say(f"note: {note}", aside=True)
        played = Run(job, out)
        issued, trace = played.certify(progress)
    summary = with_defaults(summarize_one(save(issued, out)), defaulted)
    plot = folder / f"{job.stem}.png"
    write_file(plot, as_png(run_picture(issued.verdict.figures)))
    played.discard_checkpoints()
    found = {**_run_figures(issued.verdict.figures, job.data), "point": texts(played.learner.point)}
    if as_json:
        emit(
            {
                **result_json(summary),
                **found,
                "notes": notes,
                "resumed": played.resumed,
                "trace": str(trace),
                "plot": str(plot),
            }
        )
    else:
        if played.resumed:
            say(f"{counted(played.resumed, 'round')} came from checkpoints; the whole trace was checked")
        _show_run(found, read)
        if found["learner"] == "balanced" and not notes and says_nothing(found["bound"], rounds):
            say(POINTER)
        show_result(summary, "This run")
        say(f"  plot: {plot}")
    finish(summary.verdict)


def _show_run(found: Json, instance: Instance) -> None:
    from verify.report.wording import figure, parameter

    bounded = "trivial bound, (1 − 1/e)·T" if found["learner"] == "fixed" else "bound on the mean regret"
    rows = [
        ("reward", figure(found["reward"])),
        ("best base" if found["best_exact"] else "best base, not found exactly", figure(found["best"])),
        ("(1 − 1/e)-regret of this run", figure(found["regret"])),
        (bounded, figure(found["bound"])),
        *((key, parameter(value)) for key, value in found["parameters"].items()),
        *(
            (f"final x at {instance.names.one(u)}", figure(share, 6))
            for u, share in enumerate(found["point"][:30])
        ),
    ]
    table(("quantity", "value"), rows)
