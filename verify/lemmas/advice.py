"""What a newcomer may have meant: advice on a mistake in a file, and notes on a lemma that reads well."""

import re
from collections.abc import Iterator

from flint import fmpq

from verify.kernel.errors import InputError
from verify.kernel.lemmas.reading import read_lemmas
from verify.kernel.lemmas.syntax import POINT, Lemma, Node
from verify.kernel.numbers.reading import Json

_SIZES = "for |O| <= k, take a parameter p = 1/k and write: given sum(o in O: p) <= 1"
# For a refused line that matches, this stands in place of the reader's message.
_HABITS = {
    r"^\S+\.\w+$": "give the text of the lemmas, and not the name of a file",
    r"assume.*supermodular": "there is no supermodular; state the lemma for -f, which is submodular",
    r"assume.*non-negative": "write nonnegative, with no hyphen",
    r"\bE\s*[(\[]": "write E before each f, with no bracket, as in: E f(R + O) - E f(R)",
    r"(?:^|[^\w)\s])\s*\|\s*\w+\s*\||(?:show|given)\s+\|": f"the size of O is sum(o in O: 1); {_SIZES}",
    r"\\[a-z]{2}": "this is no LaTeX: write + & - for sets, and >= <= subset in",
    r"[∨∧]": "write max(x, y) and min(x, y)",
    r"/\s*e\b|\bexp\(|\blog\(": "numbers are rational; try a bound such as 0.63, or ask for the best one",
    r"\bf_\w+\(": "a marginal is f(u | S)",
    r"\b1_[A-Z]": "the indicator of O is 1 * O",
    r"\w\^c\b|[(,]\s*~": "the complement of S is N - S",
    r"\b(max|min)\(\s*\w+ in ": "there is no max over a set; declare an element g, and give: for u in S: ...",
    r"\bfor all\b|[^:\s](?<!given)(?<!show)\s+for\b": "write: given for u in S: ...",
    r"\bfor \w+ in [^:,(]+,": "write: given for u in S: for v in T: ...",
    r"given.*\sand\s": "write each hypothesis on a line of its own, after given",
    r"[^<>=!][<>](?!=)|!=|≠": "a relation is >=, <= or ==; there is no strict one",
    r"\bdF\([^|]*\)": "the derivative is dF(u | x)",
}
# These go after it.
_HINTS = {
    r": (V|U|Ω) is not declared": "The ground set is N",
    r": \w_\w is not declared|found '\['": "A coordinate is x(u)",
    r": [gh] is not declared": "There is one set function, f",
    r"only a number other than 0 can divide": f"Parameters lie in [0,1], so {_SIZES}",
}


def read_with_advice(text: str) -> list[Lemma]:
    try:
        return read_lemmas(text)
    except InputError as error:
        message = str(error)
    place = re.match(r"line (\d+), column \d+: ", message)
    if place and "past the limit" not in message:
        line = "".join(text.splitlines()[int(place[1]) - 1 :][:1]).partition("#")[0].strip()[:500]
        habits = (advice for pattern, advice in _HABITS.items() if re.search(pattern, line))
        hints = (f". {hint}" for pattern, hint in _HINTS.items() if re.search(pattern, message))
        message = place[0] + habit if (habit := next(habits, "")) else message + next(hints, "")
    raise InputError(message)


def _is_a_size(node: Node) -> bool:
    return node.op == "sum" and node.args[1].value is not None


def _forced_to_one(relation: Node) -> bool:
    if relation.op not in (">=", "<=", "=="):
        return False
    sides = [side.args[0] if side.op == "constant" else side for side in relation.args]
    larger, smaller = sides[::-1] if relation.op == "<=" else sides
    is_a_name = larger.op in ("parameter", "point") or (larger.op == "at" and larger.args[0].op == "point")
    return is_a_name and smaller.value is not None and smaller.value >= 1


def _is_a_bare_parameter_beside_a_size(relation: Node) -> bool:
    return any(map(_is_a_size, relation.args)) and any(side.op == "parameter" for side in relation.args)


def notes_on(lemma: Lemma, counterexample: Json | None, undecided: bool) -> Iterator[str]:
    """Where the verdict may be about another lemma than its author has in mind."""
    relations = [node for given in lemma.given for node in given.nodes()]
    if any(_is_a_bare_parameter_beside_a_size(each) for each in relations if each.op in (">=", "<=", "==")):
        yield f"a parameter lies in [0,1], so it cannot stand for a size; {_SIZES}"
    elif any(map(_forced_to_one, relations)):
        yield "parameters and coordinates lie in [0,1], so none is above 1; scale yours, or take reciprocals"
    if (
        undecided
        and not lemma.pairs
        and any(len(r.args) == 2 and all(map(_is_a_size, r.args)) for r in relations)
    ):
        yield "for two sets of one size, a proof may need their bijection: pairs S, O"
    if undecided and any(node.op == "+" and node.sort == POINT for node in lemma.nodes()):
        yield "a sum of points must stay in the cube; for their union write max(x, y), or give: x + y <= 1"
    if counterexample and fmpq(counterexample["values"][0]) < 0:
        yield "f({}) is negative in this counterexample; `assume normalized` rules that out"
