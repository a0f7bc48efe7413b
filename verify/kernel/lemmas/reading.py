"""Reads a file of lemmas: its statements, and the names that they declare."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from difflib import get_close_matches
from typing import Any

from verify.kernel import limits
from verify.kernel.errors import PastLimit, expect
from verify.kernel.lemmas.expressions import STATEMENTS, Expressions, new_name
from verify.kernel.lemmas.syntax import NOTHING, POINT, PROPERTIES, Lemma, Node
from verify.kernel.lemmas.tokens import Cursor, Token, refuse, tokens_of, typed_text
from verify.kernel.lemmas.wellformed import has_best_as_a_factor

Statement = list[Token]


def _meant(word: str, choices: Sequence[str]) -> str:
    close = get_close_matches(word.lower(), choices, 1)
    return f"did you mean {close[0]}?" if close else f"write one of: {', '.join(choices)}"


def _statements(tokens: Iterable[Token]) -> list[Statement]:
    """A line goes on if it ends with an operator, or inside brackets, or if the next starts with one."""
    statements: list[Statement] = []
    open_brackets = 0
    for token in tokens:
        if token.starts_line and token.word in STATEMENTS:
            statements.append([])
            open_brackets = 0
        elif not statements or (
            token.starts_line
            and token.kind != "symbol"
            and not open_brackets
            and (statements[-1][-1].kind != "symbol" or statements[-1][-1].word in ")}]∅")
        ):
            refuse(
                token, f"a line cannot start with {token.typed.strip()!r}; {_meant(token.word, STATEMENTS)}"
            )
        open_brackets += (token.word == "(") - (token.word == ")")
        statements[-1].append(token)
        if len(statements[-1]) > limits.LEMMA_TOKENS:
            refuse(
                token,
                f"a statement is past the limit of {limits.LEMMA_TOKENS:,} words and symbols",
                PastLimit,
            )
    return statements


def _ended(cursor: Cursor) -> None:
    if cursor.next.word:
        touching = cursor.next.kind != "symbol" or cursor.next.word == "("
        cursor.unexpected("the end of the line" + " (a list needs commas, and a product *)" * touching)


def _assumed(cursor: Cursor) -> tuple[str, ...]:
    words = cursor.names("a property of f, or nothing")
    if [token.word for token in words] == ["nothing"]:
        return ()
    for token in words:
        if token.word not in PROPERTIES:
            refuse(token, f"{token.word} is no property of f in this list; {_meant(token.word, PROPERTIES)}")
    return tuple(name for name in PROPERTIES if name in {token.word for token in words})


def _declared(lemma: Lemma, statement: Statement) -> Lemma:
    keyword, cursor = statement[0].word, Cursor(statement[1:] or [statement[0]._replace(word="", kind="")])
    if keyword == "assume":
        lemma = replace(lemma, assumed=_assumed(cursor))
    else:
        for token in [cursor.name("a name")] if keyword in ("random", "best") else cursor.names("a name"):
            lemma = _with_name(lemma, keyword, new_name(token, lemma.sorts()))
            if len(lemma.sorts()) > limits.LEMMA_NAMES:
                refuse(token, f"a lemma is past the limit of {limits.LEMMA_NAMES} names", PastLimit)
    if keyword != "random":
        _ended(cursor)
    return lemma


def _with_name(lemma: Lemma, keyword: str, name: str) -> Lemma:
    if keyword == "random":  # Its point is read once all names are known.
        return replace(lemma, laws={**lemma.laws, name: NOTHING})
    entry: Any = name if keyword == "best" else (*getattr(lemma, keyword), name)
    return replace(lemma, **{keyword: entry})


def _pairs(lemma: Lemma, cursor: Cursor) -> tuple[str, ...]:
    first = cursor.name("a set")
    cursor.expect(",", "pairs A, O")
    both = first, cursor.name("a set")
    for token in both:
        if token.word not in lemma.sets:
            refuse(token, f"{token.word} is no declared set; add it to a line that starts with sets")
    return tuple(token.word for token in both)


def _show(lemma: Lemma, cursor: Expressions) -> Node:
    token = cursor.next
    if token.word == "for":
        refuse(token, "show takes one relation; declare the element under elements, and add: given u in S")
    relation = cursor.comparison(cursor.term())
    if relation.args[0].sort == POINT:
        refuse(token, "show compares terms, such as f(S) or F(x), and not sets or points")
    if lemma.best and not has_best_as_a_factor(relation):
        example = f"f(S) >= {lemma.best} * f(O)"
        refuse(token, f"{lemma.best} must occur once, as a factor on the smaller side, as in: {example}")
    return replace(relation, text=cursor.since(1), place=token.place)


def _defined(lemma: Lemma, statement: Statement) -> Lemma:
    keyword, cursor = statement[0].word, Expressions(statement, lemma, lemma.sorts())
    cursor.advance()
    if keyword != "show":
        for token in statement:
            if token.word == lemma.best:
                refuse(token, f"the best constant {lemma.best} can stand only in the line of show")
    if keyword == "pairs":
        lemma = replace(lemma, pairs=_pairs(lemma, cursor))
    elif keyword == "random":
        name = cursor.advance().word
        cursor.expect("~", "random R ~ p * S")
        lemma = replace(lemma, laws={**lemma.laws, name: cursor.vector()})
        if lemma.laws[name].op == "constant":
            refuse(statement[3], "a random set is drawn from a point; write p * N, or p * S")
    elif keyword == "given":
        lemma = replace(lemma, stated=(*lemma.stated, cursor.hypothesis()))
    else:
        lemma = replace(lemma, show=_show(lemma, cursor))
    _ended(cursor)
    return lemma


def _lemma(statements: Sequence[Statement]) -> Lemma:
    heading = Cursor(statements[0])
    heading.expect("lemma", "lemma my_lemma")
    lemma = Lemma(heading.name("the lemma's name, of letters, digits and _").word)
    if heading.next.word:
        heading.unexpected("the end of the line, after a name of letters, digits and _")
    if len(statements) > limits.LEMMA_LINES:
        refuse(
            statements[limits.LEMMA_LINES][0],
            f"a lemma is past the limit of {limits.LEMMA_LINES} lines",
            PastLimit,
        )

    def lines(*keywords: str) -> list[Statement]:
        return [statement for statement in statements if statement[0].word in keywords]

    for keyword in ("assume", "show", "pairs", "best"):
        if len(lines(keyword)) > 1:
            refuse(lines(keyword)[1][0], f"a second line of {keyword}; a new lemma starts with: lemma NAME")
    for keyword, example in (("assume", "monotone, submodular"), ("show", "f(S + T) >= f(S)")):
        if not lines(keyword):
            refuse(statements[0][0], f"{lemma.name} needs a line such as: {keyword} {example}")
    for statement in lines("assume", "sets", "elements", "points", "parameters", "random", "best"):
        lemma = _declared(lemma, statement)
    for statement in lines("pairs") + lines("random") + lines("given") + lines("show"):
        lemma = _defined(lemma, statement)
    return replace(lemma, text="\n  ".join(map(typed_text, statements)))


def read_lemmas(text: str) -> list[Lemma]:
    limits.at_most(len(text), limits.LEMMA_FILE, "characters in a file of lemmas")
    groups: list[list[Statement]] = []
    for statement in _statements(tokens_of(text)):
        if statement[0].word == "lemma" or not groups:
            groups.append([])
        groups[-1].append(statement)
    expect(groups, "line 1, column 1: there is no lemma here; start one with: lemma NAME")
    lemmas: dict[str, Lemma] = {}
    for group in groups:
        lemma = _lemma(group)
        if lemmas.setdefault(lemma.name, lemma) is not lemma:
            refuse(group[0][1], f"there is a lemma {lemma.name} already; choose another name")
    return list(lemmas.values())


def read_lemma(text: object) -> Lemma:
    expect(isinstance(text, str), "lemma: expected its text")
    lemmas = read_lemmas(str(text))
    expect(len(lemmas) == 1, "a certificate is about one lemma")
    return lemmas[0]
