"""The verdict on a user's lemma."""

from dataclasses import replace

from flint import fmpq

from verify.kernel.certificates.checks import Outcome, checks
from verify.kernel.certificates.reach import ALL
from verify.kernel.errors import require
from verify.kernel.lemmas.examples import Example, read_example
from verify.kernel.lemmas.proofs import check_tree, root_of, without
from verify.kernel.lemmas.reading import read_lemma
from verify.kernel.lemmas.signs import read_signs
from verify.kernel.lemmas.syntax import PROPERTIES, Lemma
from verify.kernel.numbers.reading import Json, integer, items, number
from verify.kernel.numbers.sets import counted
from verify.kernel.objects.instance import Instance
from verify.kernel.verdicts import HOLDS, REFUTED

STATEMENT = "lemma"


def _stated(lemma: Lemma) -> str:
    """All that the lemma says, on one line."""
    return f"{lemma.name}: " + "; ".join(line.strip() for line in lemma.text.splitlines()[1:])


def sides(example: Example) -> tuple[fmpq, fmpq]:
    """The larger side minus the smaller is a − c·b, where c is the best constant. This gives a and b."""
    at_0, at_1 = (min(replace(example, best=fmpq(c)).gaps(example.lemma.show, {})) for c in (0, 1))
    return at_0, at_0 - at_1


@checks(STATEMENT, "counterexample", "lemma", "example", grade="exact", twin=None)
def refuted(instance: Instance, witness: Json, twin: bool) -> Outcome:
    lemma = read_lemma(instance.data["lemma"])
    example = read_example(lemma, witness["example"])
    gap, slope = sides(example)
    require(gap < 0 and slope == 0, "the lemma holds on this instance" + " for some constant" * bool(slope))
    scope = f"{_stated(lemma)}; it fails on {counted(example.n, 'element')}"
    scope += f", whatever {lemma.best} is" * bool(lemma.best)
    return Outcome(REFUTED, scope, {"name": lemma.name, "n": example.n, "slack": str(gap)})


def unneeded_in(lemma: Lemma, witness: Json) -> list[int]:
    """The hypotheses that the proof does without."""
    listed = items(witness.get("unneeded", []), "unneeded")
    return sorted({integer(place, "unneeded", 0, len(lemma.given) - 1) for place in listed})


def check_proofs(lemma: Lemma, witness: Json, lower: fmpq) -> tuple[list[str], int]:
    """The properties of f that the proofs use, and their number of rows."""
    root = root_of(lemma, read_signs(witness["signs"]), lower)
    goals = root.core.goals
    trees = items(witness["proofs"], "proofs", len(goals))
    cases = [rows for goal, tree in zip(goals, trees, strict=True) for rows in check_tree(root, goal, tree)]
    rules = {row.rule for rows in cases for row in rows}
    if "nonnegative" in rules - set(lemma.assumed):
        rules = rules - {"nonnegative"} | {"bounded"}
    return [name for name in PROPERTIES if name in rules], sum(map(len, cases))


@checks(STATEMENT, "proved", "lemma", "proofs signs example unneeded? lower? tight?", twin=None)
def proved(instance: Instance, witness: Json, twin: bool) -> Outcome:
    lemma = read_lemma(instance.data["lemma"])
    require(("lower" in witness) == bool(lemma.best), "just a lemma with a best constant has a lower bound")
    require(lemma.best or "tight" not in witness, "just a lemma with a best constant has a tight instance")
    lower, unneeded = number(witness.get("lower", 0), "lower"), unneeded_in(lemma, witness)
    used, rows = check_proofs(without(lemma, unneeded), witness, lower)
    only_constant = len(set(read_example(lemma, witness["example"]).values)) == 1
    figures: Json = {
        "name": lemma.name,
        "sizes": ALL,
        "hypotheses": used,
        "unneeded": [
            *(name for name in lemma.assumed if name not in used),
            *(lemma.given[place].text for place in unneeded),
        ],
        "rows": rows,
        "only_constant": only_constant,
    }
    scope = f"{_stated(lemma)}; every finite ground set, in every order"
    scope += "".join(f"; {name} in [0,1]" for name in lemma.parameters)
    scope += "".join(f"; {name} in [0,1]^N" for name in lemma.points)
    scope += "; the named elements are distinct" * (len(lemma.elements) > 1)
    if lemma.best:
        figures |= {
            "lower": str(lower),
            "upper": _upper(lemma, witness["tight"]) if "tight" in witness else None,
        }
        scope += f"; with {lemma.best} = {lower}"
    scope += "; only a constant f was found to meet the hypotheses" * only_constant
    return Outcome(HOLDS, scope, figures)


def _upper(lemma: Lemma, tight: object) -> str:
    """No larger constant works on this instance."""
    gap, slope = sides(read_example(lemma, tight))
    require(slope > 0, "the instance does not bound the constant from above")
    return str(gap / slope)
