"""The commands. Each loads what it needs when it runs, so that start-up is quick."""

from typing import Annotated

import typer

from verify.cli import (
    algorithms,
    bounds,
    certificates,
    claims,
    lemmas,
    proofs,
    reviewing,
    running,
    show,
    statements,
)
from verify.cli.screen import say
from verify.version import VERSION

app = typer.Typer(
    add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None
)


def _version(wanted: bool) -> None:
    if wanted:
        say(f"verify {VERSION}")
        raise typer.Exit


@app.callback()
def _about(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Exact checks of the paper "Bandit Submodular Maximization under Matroid Constraints".

    Exit codes: 0 holds or done, 1 refuted or rejected, 2 bad input, 3 undecided, 4 unexpected error.
    """


app.command()(reviewing.paper)
app.command()(proofs.formal)
app.command("list")(statements.list_statements)
app.command()(show.show)
app.command()(statements.lemma)
app.command()(certificates.check)
app.command()(reviewing.report)
app.command()(lemmas.prove)
# A claim may start with a minus sign.
app.command(context_settings={"ignore_unknown_options": True})(claims.claim)
for _command in (
    algorithms.exchange,
    algorithms.walk,
    algorithms.maximize,
    algorithms.project,
    running.run,
    bounds.bound,
):
    app.command()(_command)
app.command()(statements.census)
app.command()(statements.generate)
