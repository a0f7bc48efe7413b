"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from verify.cli.screen import say
from verify.kernel.errors import expect
from verify.kernel.numbers.reading import Json

DEFAULT_OUT = Path("verify-out")

AsJson = Annotated[bool, Option("--json", help="Print one JSON object; progress goes to standard error.")]
Out = Annotated[Path, Option(metavar="DIR", help="Where certificates are written.")]
InstanceFile = Annotated[
    str | None,
    Argument(
        metavar="INSTANCE",
        help="A JSON or TOML file, a name such as K4, or: florentine, karate, partition, switching.",
    ),
]
MatroidSpec = Annotated[
    str | None,
    Option(
        "--matroid",
        metavar="SPEC",
        help="Fano, U(2,4), or a file with a graph, a matrix or bases. "
        "edges:, bases:, circuits: or matrix: before its name says which; "
        "indexed: leaves out a column of row numbers.",
    ),
]
FunctionSpec = Annotated[
    str | None,
    Option("--function", metavar="[KIND:]FILE", help="A table of weights, coverage or similarities."),
]
Field = Annotated[str | None, Option(metavar="Q|PRIME", help="The field of a matrix file.")]
Rank = Annotated[int | None, Option(help="The rank of a bare revlex line.")]
Header = Annotated[
    bool | None, Option("--header/--no-header", help="Whether the matroid's file starts with a header.")
]
Encoding = Annotated[
    str | None,
    Option(metavar="NAME", help="The encoding of your text files; by default Unicode, or else Windows-1252."),
]
NoCache = Annotated[
    bool, Option("--no-cache", help="Build all of our Coq afresh, and leave the cache alone.")
]
Jobs = Annotated[
    int | None, Option(min=1, max=1024, metavar="J", help="Local processes; by default one for each core.")
]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask cluster.")]
Epsilon = Annotated[str | None, Option(metavar="NUMBER", help="The starting time ε.")]
Delta = Annotated[str | None, Option(metavar="NUMBER", help="The shrinkage δ.")]
Tuning = Annotated[
    str, Option(metavar="paper|sharp", help="Theorem 5.11's γ and η, or those for the sharper 5.7.")
]
Seed = Annotated[int, Option(metavar="S", help="The seed of the random draws.")]


def read_instance(
    path: str | None,
    matroid: str | None,
    function: str | None,
    field: str | None,
    rank: int | None,
    header: bool | None,
    encoding: str | None,
    **overrides: object,
) -> tuple[Json, str]:
    """The instance, and the file or name that it came from. Says on standard error how files were read."""
    from verify.instances.files import load_and_tell, source_name
    from verify.instances.reading import Hints

    given = {key: value for key, value in overrides.items() if value is not None}
    instance, lines = load_and_tell(path, matroid, function, Hints(field, rank, header, encoding), given)
    for line in lines:
        say(line, aside=True)
    return instance.data, path or source_name(matroid or "")


def writable(out: Path) -> Path:
    """Finds out before the work, not after it, that its results would have no place."""
    existing = next(folder for folder in (out, *out.absolute().parents) if folder.exists())
    expect(existing.is_dir(), f"--out: {existing} is not a folder")
    return out


def one_executor(jobs: int | None, scheduler: str | None) -> None:
    expect(jobs is None or scheduler is None, "give --jobs or --scheduler, not both")
