"""The words and symbols of a lemma, each with its place."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple, NoReturn

from verify.kernel import limits
from verify.kernel.errors import InputError, PastLimit
from verify.kernel.lemmas.syntax import Place
from verify.kernel.numbers.reading import shown

_SAME = {
    **dict.fromkeys("≥⩾≧", ">="),
    **dict.fromkeys("≤⩽≦", "<="),
    **dict.fromkeys("−–", "-"),
    **dict.fromkeys("·×⋅∗", "*"),
    "=": "==",
    "⊆": "subset",
    "∈": "in",
    "∉": "notin",
    "∩": "&",
    "\\": "∖",
    "∼": "~",
    "∣": "|",
}
_NAME = r"[^\W\d]\w*'*"
_TOKEN = re.compile(
    rf"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)|(?P<name>{_NAME})|>=|<=|==|\S"
)


class Token(NamedTuple):
    word: str  # In its one spelling.
    kind: str  # "name", "number" or "symbol"
    line: int
    column: int
    typed: str  # As it was typed, with a space if there was one before it.
    starts_line: bool = False

    @property
    def place(self) -> Place:
        return Place(self.line, self.column)


def is_a_name(text: str) -> bool:
    return re.fullmatch(_NAME, text) is not None


def refuse(token: Token, problem: str, kind: type[InputError] = InputError) -> NoReturn:
    raise kind(f"{token.place}: {problem}")


def tokens_of(text: str) -> Iterator[Token]:
    for line, row in enumerate(text.splitlines(), 1):
        end = 0
        # A byte order mark is no space to Python, and files that were joined have several.
        for match in _TOKEN.finditer(row.partition("#")[0].replace("\ufeff", " ")):
            typed = " " * (match.start() > end or end == 0) + match[0]
            kind = match.lastgroup or "symbol"
            token = Token(_SAME.get(match[0], match[0]), kind, line, match.start() + 1, typed, end == 0)
            if len(match[0]) > limits.LABEL_LENGTH:
                refuse(token, f"a {kind} is past the limit of {limits.LABEL_LENGTH} characters", PastLimit)
            end = match.end()
            yield token


def typed_text(tokens: Sequence[Token]) -> str:
    return "".join(token.typed for token in tokens).strip()


class Cursor:
    """The tokens of one statement, read from left to right."""

    def __init__(self, tokens: Sequence[Token]) -> None:
        last = tokens[-1] if tokens else Token("", "symbol", 1, 1, "")
        self.tokens = [*tokens, Token("", "symbol", last.line, last.column + len(last.typed.strip()), "")]
        self.position = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.position]

    def advance(self) -> Token:
        self.position += 1
        return self.tokens[self.position - 1]

    def accept(self, word: str) -> bool:
        found = self.next.word == word
        self.position += found
        return found

    def unexpected(self, wanted: str) -> NoReturn:
        found = shown(self.next.typed.strip()) if self.next.word else "the end of the line"
        refuse(self.next, f"expected {wanted}, and found {found}")

    def expect(self, word: str, example: str) -> None:
        if not self.accept(word):
            self.unexpected(f"{word!r}, as in {example}")

    def name(self, what: str) -> Token:
        if self.next.kind != "name":
            self.unexpected(what)
        return self.advance()

    def names(self, what: str) -> list[Token]:
        found = [self.name(what)]
        while self.accept(","):
            found.append(self.name(what))
        return found

    def since(self, start: int) -> str:
        return typed_text(self.tokens[start : self.position])
