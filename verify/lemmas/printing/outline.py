"""A certificate's proof, arranged for a reader: its cases, and in each its rows with their reasons.

Formulas are in the language of lemmas. In a phrase, they stand between dollar signs.
"""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import count
from math import lcm
from typing import NamedTuple

from flint import fmpq

from verify.kernel.lemmas.checks import unneeded_in
from verify.kernel.lemmas.proofs import Branch, root_of, without
from verify.kernel.lemmas.rules import REINDEXING
from verify.kernel.lemmas.signs import read_signs
from verify.kernel.lemmas.syntax import RANGE, Lemma, Node
from verify.kernel.lemmas.tokens import tokens_of
from verify.kernel.numbers.reading import Json, number
from verify.lemmas.printing.formulas import bracketed, leading_number, scaled_text, unbracketed, with_names

CHOICE = re.compile(r"\[max (\d+)([^\]]*)\]")
_REASONS = {
    "telescoping": "one element at a time",
    "number": "a number",
    "first": "the pairs' first members",
    "second": "the pairs' second members",
    "swap": "the order of summation",
}


class ShownRow(NamedTuple):
    fact: str
    times: str
    over: tuple[str, ...]
    reason: str  # A phrase.


class Part(NamedTuple):
    steps: tuple[str, ...]  # Phrases: the cases and definitions that lead here.
    rows: tuple[ShownRow, ...]
    scale: str = "1"
    absurd: bool = False


def _words(text: str) -> list[str]:
    return [token.word for token in tokens_of(text)]


def _spelled(text: str) -> str:
    """With + - and & in ASCII, which is how `bracketed` looks for them."""
    return text.translate(str.maketrans("−–∖\\∪∩", "----+&")).strip()


def _unused(name: str, taken: Collection[str]) -> str:
    return next(new for primes in count(1) if (new := name + "'" * primes) not in taken)


def _at_elements(lemma: Lemma, text: str, names: Mapping[str, str]) -> str:
    """A part of the lemma at other elements. A name that it binds itself makes way for them."""
    words, renamed = _words(text), dict(names)
    for name in names.values():
        if name in words and name not in renamed and name not in lemma.sorts():
            renamed[name] = _unused(name, {*words, *renamed.values(), *lemma.sorts()})
    return with_names(text, renamed)


def _choice(lemma: Lemma, extreme: Node, elements: Sequence[str], first: bool = True) -> str:
    left, right, choice = extreme.args
    sign = ">=" if (extreme.op == "max") == first else "<="
    names = dict(zip(choice.names[1:], elements, strict=True))
    return _at_elements(lemma, f"{left.text} {sign} {right.text}", names)


def choice_text(lemma: Lemma, choice: re.Match[str], first: bool = True) -> str:
    """What a test such as [max 1 u] says, if it is 1 or else if it is 0."""
    return _choice(lemma, lemma.extremes[int(choice[1]) - 1], _words(choice[2]), first)


def _given(branch: Branch, added: Sequence[str], place: int, elements: Sequence[str]) -> tuple[str, str]:
    """A premise at these elements, and why it holds. `added` are the premises that the tree has added."""
    lemma = branch.lemma
    if place >= len(lemma.given) + len(lemma.extremes):
        reason = f"as defined, at ${elements[0]}$" if elements else "this case"
        return added[place - len(lemma.given) - len(lemma.extremes)], reason
    if place >= len(lemma.given):
        extreme = lemma.extremes[place - len(lemma.given)]
        reason = f"the side that the {extreme.op} takes, or else the reverse"
        return _choice(lemma, extreme, elements), reason
    relation, ranges = lemma.given[place], []
    while relation.op == "for":
        ranges.append(relation.args[0].text)
        relation = relation.args[1]
    names = dict(zip(branch.premises[place].names, elements, strict=True))
    where = " and ".join(f"${with_names(text, names)}$" for text in ranges if not text.endswith(" in N"))
    return _at_elements(lemma, relation.text, names), f"given, where {where}" if where else "given"


def _reindexed(lemma: Lemma, row: Json) -> str:
    body, names = row["body"], row["at"]
    if row["rule"] == "swap":
        u, v = (f"sum({name} in N: " for name in names)
        return f"{u}{v}{body})) == {v}{u}{body}))"
    second, (u,) = row["rule"] == "second", names
    other = _unused(u, {*lemma.sorts(), *_words(" ".join([body, *row.get("over", ())]))})
    pair = f"({other}, {u})" if second else f"({u}, {other})"
    return f"sum({pair} in pairs: {body}) == sum({u} in {lemma.pairs[second]}: {body})"


def _in_own_names(lemma: Lemma, row: ShownRow) -> ShownRow:
    """Where a row goes over a range that the lemma has, it takes the lemma's names for the elements."""
    words, names = _words(" ".join([row.fact, row.times, *row.over, row.reason])), dict[str, str]()
    ranges = [node for node in lemma.nodes() if node.sort == RANGE]
    for text in (*row.over, *re.findall(r"sum\((\([^:]*\) in pairs):", row.fact))[:1]:
        bound, _, where = text.partition(" in ")
        for own in [node.names for node in ranges if node.text.partition(" in ")[2] == where][:1]:
            names = dict(zip(_words(bound)[1::2] or [bound], own, strict=False))
    if set(names.values()) & set(words):
        return row

    def phrase(match: re.Match[str]) -> str:
        return f"${with_names(match[1], names)}$"

    fact, times, *over = (with_names(text, names) for text in (row.fact, row.times, *row.over))
    return ShownRow(fact, times, tuple(over), re.sub(r"\$([^$]*)\$", phrase, row.reason))


def _in_whole_numbers(part: Part) -> Part:
    """The same rows, times the least common denominator of their multipliers."""
    if any(bracketed(text := row.times.removeprefix("-")) != text for row in part.rows):
        return part
    factor = lcm(*(int(leading_number(row.times)[0].q) for row in part.rows))
    if part.scale != "1" or part.absurd or not 1 < factor <= 1000:
        return part
    rows = tuple(row._replace(times=scaled_text(fmpq(factor), row.times)) for row in part.rows)
    return part._replace(rows=rows, scale=str(factor))


def _row(branch: Branch, added: Sequence[str], row: Json) -> ShownRow:
    rule, times = row["rule"], _spelled(row["times"])
    reason = _REASONS.get(rule, str(rule))
    if rule == "given":
        fact, reason = _given(branch, added, row["given"], row.get("at", []))
        if "says" in row:
            fact, reason = row["says"], reason.removesuffix(", or else the reverse")
    elif rule in REINDEXING:
        fact = _reindexed(branch.lemma, row)
    else:
        fact = row.get("says", "")
        points = ", ".join(f"${point}$" for point in row.get("of", []))
        reason += f" at {points}" if points and not fact else ""
    for over in row.get("over", ()):
        reason = "given" if reason == f"given, where ${over}$" else reason
    if "scaled" in row:
        reason += f"; times the slack in ${_given(branch, added, row['scaled'], ())[0]}$"
    if fact.count(" == ") == 1 and times.startswith("-") and bracketed(times[1:]) == times[1:]:
        fact, times = " == ".join(reversed(fact.split(" == "))), times[1:]
    if rule == "number" and "scaled" not in row:
        fact, times = f"{unbracketed(times)} >= 0", "1"
    return _in_own_names(branch.lemma, ShownRow(fact, times, tuple(row.get("over", ())), reason))


def _test(lemma: Lemma, text: str, true: bool) -> str:
    if match := CHOICE.fullmatch(text):
        return choice_text(lemma, match, true)
    if match := re.fullmatch(r"\[([^ (]+) in ([^\[\]]+)\]", text):
        return f"{match[1]} {'in' if true else 'notin'} {match[2]}"
    return f"{text} == {int(true)}"


def _parts(
    branch: Branch, tree: Json, steps: tuple[str, ...] = (), added: tuple[str, ...] = ()
) -> list[Part]:
    if "set" in tree:
        name, where = tree["set"], tree["where"]
        step = f"Let ${name}$ hold the elements at which ${unbracketed(where)} >= 0$."
        premise = f"(2 * {name} - 1) * {bracketed(_spelled(where))} >= 0"
        return _parts(branch.with_set(name, where), tree["then"], (*steps, step), (*added, premise))
    if "ratio" in tree:
        ratio, part, whole = tree["ratio"], tree["part"], tree["whole"]
        premise = f"{part} == {bracketed(_spelled(whole))} * {ratio}"
        step = f"Write ${premise}$, for a point ${ratio}$ of the cube."
        return _parts(branch.with_ratio(ratio, part, whole), tree["then"], (*steps, step), (*added, premise))
    if "rows" in tree:
        rows = tuple(_row(branch, added, row) for row in tree["rows"])
        return (
            []
            if branch.case().known().impossible
            else [
                _in_whole_numbers(
                    Part(steps, rows, bracketed(_spelled(tree.get("scale", "1"))), "absurd" in tree)
                )
            ]
        )
    sides = []
    for true, key in ((True, "yes"), (False, "no")):
        if "test" in tree:
            inner, case = branch.on_test(tree["test"], true), _test(branch.lemma, tree["test"], true)
        else:
            inner, case = (
                branch.on_sign(tree["sign"], true),
                f"{unbracketed(tree['sign'])} {'>=' if true else '<='} 0",
            )
        sides.append(
            _parts(inner, tree[key], (*steps, f"Case ${case}$."), (*added, *[case] * ("sign" in tree)))
        )
    yes, no = ([part._replace(steps=steps + part.steps[len(steps) + 1 :]) for part in side] for side in sides)
    # A case that the hypotheses force, or that changes nothing, is not worth a word.
    return yes or no if not (yes and no) or yes == no else sides[0] + sides[1]


def root_branch(lemma: Lemma, witness: Json) -> Branch:
    kept = without(lemma, unneeded_in(lemma, witness))
    return root_of(kept, read_signs(witness["signs"]), fmpq(number(witness.get("lower", 0), "lower")))


def outline(lemma: Lemma, witness: Json) -> Iterator[tuple[str, list[Part]]]:
    """For each direction that needs a proof: what its rows add up to, and its cases."""
    directions = [_parts(root_branch(lemma, witness), tree) for tree in witness["proofs"]]
    if len(directions) == 1:
        yield "the larger side minus the smaller", directions[0]
        return
    yield "the left side minus the right", directions[0]
    if not all(" == " in row.fact for part in directions[0] for row in part.rows):
        yield "the right side minus the left", directions[1]
