"""A certificate's proof, arranged for a reader: its cases, and in each its rows with their reasons."""

from collections.abc import Iterator, Sequence
from math import lcm
from typing import NamedTuple

from verify.kernel.lemmas.checks import unneeded_in
from verify.kernel.lemmas.expressions import Expressions
from verify.kernel.lemmas.proofs import Branch, root_of, without
from verify.kernel.lemmas.rules import REINDEXING, Texts
from verify.kernel.lemmas.signs import read_signs
from verify.kernel.lemmas.substitution import at_elements, names_in, primed
from verify.kernel.lemmas.syntax import (
    EVERYTHING,
    RANGE,
    RELATION,
    Lemma,
    Node,
    combined,
    compared,
    named,
    number,
)
from verify.kernel.numbers import reading
from verify.kernel.numbers.reading import Json
from verify.lemmas.building import (
    choice_as_relation,
    each,
    each_pair,
    element,
    factors_of,
    product,
    sides_at,
    summed,
)

Phrase = tuple[str | Node, ...]  # Words and formulas.
_ONE, _ZERO = number(1), number(0)
_REASONS = {
    "telescoping": "one element at a time",
    "number": "a number",
    "first": "the pairs' first members",
    "second": "the pairs' second members",
    "swap": "the order of summation",
}


class ShownRow(NamedTuple):
    fact: Node | None
    times: Node
    over: tuple[Node, ...]
    reason: Phrase

    def formulas(self) -> list[Node]:
        return [part for part in (self.fact, self.times, *self.over, *self.reason) if isinstance(part, Node)]


class Part(NamedTuple):
    steps: tuple[Node | Phrase, ...]  # What leads here: a case as its relation, a definition as a sentence.
    rows: tuple[ShownRow, ...]
    scale: Node = _ONE
    absurd: bool = False


def listed(formulas: Sequence[Node], between: str) -> Phrase:
    return tuple(part for formula in formulas for part in (between, formula))[1:]


def _given(branch: Branch, added: Sequence[Node], row: Json, over: Sequence[Node]) -> tuple[Node, Phrase]:
    """A premise at the row's elements, and why it holds. `added` are the premises that the tree has added."""
    lemma, place, elements = branch.lemma, row["given"], row.get("at", [])
    if place >= len(lemma.given) + len(lemma.extremes):
        reason = ("as defined, at ", element(elements[0])) if elements else ("this case",)
        return added[place - len(lemma.given) - len(lemma.extremes)], reason
    if place >= len(lemma.given):
        extreme = lemma.extremes[place - len(lemma.given)]
        either = ", or else the reverse" * ("says" not in row)
        return sides_at(lemma, extreme, elements), (f"the side that the {extreme.node.op} takes{either}",)
    relation, ranges = lemma.given[place], []
    names = dict(zip(branch.premises[place].names, elements, strict=True))
    while relation.op == "for":
        own, relation = relation.args
        ranges += [at_elements(own, names)] * (own.args != (EVERYTHING,))
    obvious = not ranges or (len(ranges) == 1 and ranges[0] in over)
    where = () if obvious else (", where ", *listed(ranges, " and "))
    return at_elements(relation, names, lemma.sorts()), ("given", *where)


def _reindexed(texts: Texts, row: Json) -> Node:
    lemma, names = texts.lemma, [texts.declare(name, "element") for name in row["at"]]
    body = texts.read(row["body"], Expressions.term)
    if row["rule"] == "swap":
        u, v = (each(name, EVERYTHING) for name in names)
        return compared("==", summed(u, summed(v, body)), summed(v, summed(u, body)))
    second, taken = row["rule"] == "second", {*texts.sorts, *names_in(body)}
    pair = (primed(names[0], taken), *names) if second else (*names, primed(names[0], taken))
    pair = next((n.names for n in lemma.nodes() if n.op == "pairs" and taken.isdisjoint(n.names)), pair)
    body, members = at_elements(body, {names[0]: pair[second]}), named("set", lemma.pairs[second])
    return compared("==", summed(each_pair(*pair), body), summed(each(pair[second], members), body))


def _in_own_names(lemma: Lemma, row: ShownRow) -> ShownRow:
    """Where a row goes over a range that the lemma has, it takes the lemma's names for the elements."""
    if not row.over:
        return row
    first = row.over[0]
    own = next((n.names for n in lemma.nodes() if (n.sort, n.args) == (RANGE, first.args)), first.names)
    if names_in(*row.formulas()).intersection(own):
        return row

    def renamed(node: Node) -> Node:
        return at_elements(node, dict(zip(first.names, own, strict=True)))

    reason = tuple(renamed(part) if isinstance(part, Node) else part for part in row.reason)
    return ShownRow(row.fact and renamed(row.fact), renamed(row.times), tuple(map(renamed, row.over)), reason)


def _in_whole_numbers(part: Part) -> Part:
    """The same rows, times the least common denominator of their multipliers."""
    factor = lcm(*(int(factors_of(row.times)[0].q) for row in part.rows))
    if part.scale != _ONE or part.absurd or not 1 < factor <= 1000:
        return part
    rows = tuple(row._replace(times=product(factor, row.times)) for row in part.rows)
    return part._replace(rows=rows, scale=number(factor))


def _row(branch: Branch, added: Sequence[Node], row: Json) -> ShownRow:
    rule, texts = str(row["rule"]), branch.texts()
    over, times = tuple(map(texts.range, row.get("over", ()))), texts.read(row["times"], Expressions.term)
    fact = texts.says(row["says"]) if "says" in row else None
    reason: Phrase = (_REASONS.get(rule, rule),)
    if rule == "given":
        premise, reason = _given(branch, added, row, over)
        fact = fact or premise
    elif rule in REINDEXING:
        fact = _reindexed(texts, row)
    elif fact is None and row.get("of"):
        reason += (" at ", *listed([texts.read(point, Expressions.vector) for point in row["of"]], ", "))
    if "scaled" in row:
        reason += ("; times the slack in ", _given(branch, added, {"given": row["scaled"]}, ())[0])
    elif rule == "number":
        fact, times = compared(">=", times, _ZERO), _ONE
    if fact is not None and fact.op == "==" and factors_of(times)[0] < 0:
        fact, times = compared("==", *reversed(fact.args)), product(-1, times)
    return _in_own_names(branch.lemma, ShownRow(fact, times, over, reason))


def _test(lemma: Lemma, test: Node, true: bool) -> Node:
    if test.op == "choice":
        return choice_as_relation(lemma, test, true)
    if test.op == "at" and test.args[0].op == "indicator":
        return Node("in" if true else "notin", RELATION, test.args[0].args, test.names)
    return compared("==", test, number(int(true)))


def _defined(branch: Branch, tree: Json) -> tuple[Branch, Phrase, Node]:
    """After a new set or point: the branch, the sentence that defines it, and its premise."""
    texts = branch.texts()
    if "set" in tree:
        new, where = named("set", tree["set"]), texts.read(tree["where"], Expressions.vector)
        sign = combined("-", combined("*", number(2), new), _ONE)
        step = ("Let ", new, " hold the elements at which ", compared(">=", where, _ZERO), ".")
        return branch.with_set(tree["set"], tree["where"]), step, compared(">=", product(sign, where), _ZERO)
    new = named("point", tree["ratio"])
    part, whole = (texts.read(tree[key], Expressions.vector) for key in ("part", "whole"))
    premise = compared("==", part, combined("*", whole, new))
    step = ("Write ", premise, ", for a point ", new, " of the cube.")
    return branch.with_ratio(tree["ratio"], tree["part"], tree["whole"]), step, premise


def _parts(
    branch: Branch, tree: Json, steps: tuple[Node | Phrase, ...] = (), added: tuple[Node, ...] = ()
) -> list[Part]:
    if "then" in tree:
        inner, step, premise = _defined(branch, tree)
        return _parts(inner, tree["then"], (*steps, step), (*added, premise))
    if "rows" in tree:
        if branch.case().known().impossible:
            return []
        rows = tuple(_row(branch, added, row) for row in tree["rows"])
        scale = branch.texts().read(tree.get("scale", "1"), Expressions.term)
        return [_in_whole_numbers(Part(steps, rows, scale, "absurd" in tree))]
    text, sides = tree.get("test") or tree["sign"], []
    subject = branch.texts().read(text, Expressions.term)
    for true, key in ((True, "yes"), (False, "no")):
        if "test" in tree:
            inner, case = branch.on_test(text, true), _test(branch.lemma, subject, true)
        else:
            inner, case = branch.on_sign(text, true), compared(">=" if true else "<=", subject, _ZERO)
        sides.append(_parts(inner, tree[key], (*steps, case), (*added, *[case] * ("sign" in tree))))
    yes, no = ([part._replace(steps=steps + part.steps[len(steps) + 1 :]) for part in side] for side in sides)
    # A case that the hypotheses force, or that changes nothing, is not worth a word.
    return yes or no if not (yes and no) or yes == no else sides[0] + sides[1]


def root_branch(lemma: Lemma, witness: Json) -> Branch:
    kept = without(lemma, unneeded_in(lemma, witness))
    return root_of(kept, read_signs(witness["signs"]), reading.number(witness.get("lower", 0), "lower"))


def outline(lemma: Lemma, witness: Json) -> Iterator[tuple[str, list[Part]]]:
    """For each direction that needs a proof: what its rows add up to, and its cases."""
    directions = [_parts(root_branch(lemma, witness), tree) for tree in witness["proofs"]]
    if len(directions) == 1:
        yield "the larger side minus the smaller", directions[0]
        return
    yield "the left side minus the right", directions[0]
    if not all(row.fact and row.fact.op == "==" for part in directions[0] for row in part.rows):
        yield "the right side minus the left", directions[1]
