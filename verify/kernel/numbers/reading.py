"""Strict reading of JSON values: nothing is rounded, guessed or silently dropped."""

import json
import re
from collections.abc import Collection
from contextlib import suppress
from difflib import get_close_matches
from functools import lru_cache
from itertools import accumulate
from typing import Any, NamedTuple, NoReturn

from flint import fmpq, fmpq_poly, fmpz

from verify.kernel import limits
from verify.kernel.errors import InputError, expect

Json = dict[str, Any]

_FRACTION = re.compile(r"([+-]?)([0-9]+)/([0-9]+)")
_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]{1,9}))?")
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_NOT_BRACKET = re.compile(r"[^\[\]{}]+")


def shown(value: object) -> str:
    """A short, printable rendering of a value from a file."""
    try:
        text = repr(value)
    except ValueError:  # Python refuses to print a very long integer.
        return "a huge number"
    return text if len(text) <= 60 else text[:57] + "..."


def printable(text: str) -> str:
    """Control characters become escapes, so that a label cannot steer a terminal."""
    return "".join(c if c.isprintable() or c == "\n" else repr(c)[1:-1] for c in text)


def _no_duplicates(pairs: list[tuple[str, Any]]) -> Json:
    result: Json = {}
    for key, value in pairs:
        if key in result:
            raise InputError(f"the key {shown(key)} appears twice")
        result[key] = value
    return result


def _no_constant(name: str) -> NoReturn:
    raise InputError(f"{name} is not an exact number")


# Decimals stay text, so that 0.1 is read as 1/10.
_DECODER = json.JSONDecoder(object_pairs_hook=_no_duplicates, parse_float=str, parse_constant=_no_constant)


def check_nesting(text: str) -> None:
    if text.count("[") + text.count("{") > limits.NESTING:
        brackets = _NOT_BRACKET.sub("", _STRING.sub("", text))
        depths = accumulate(1 if bracket in "[{" else -1 for bracket in brackets)
        expect(
            all(depth <= limits.NESTING for depth in depths),
            f"nesting is past the limit of {limits.NESTING} levels",
        )


def parse_json(text: str) -> Any:
    check_nesting(text)
    try:
        return _DECODER.decode(text)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"not valid JSON at {place}: {error.msg}") from None
    except InputError:
        raise
    except ValueError:
        raise InputError(f"an integer is past the limit of {limits.DIGITS} digits") from None


def canonical(value: object) -> str:
    """The one spelling of a JSON value, so that equal values have equal bytes."""
    return json.dumps(value, sort_keys=True, separators=(",", ":"))


def one_of(value: object, choices: Collection[str], where: str) -> str:
    if isinstance(value, str) and value in choices:
        return value
    close = get_close_matches(str(value)[:60].lower(), [str(choice) for choice in choices], 1)
    hint = f"did you mean {close[0]!r}?" if close else f"expected one of: {', '.join(choices)}"
    raise InputError(f"{where}: {shown(value)} is not known here; {hint}")


class Keys(NamedTuple):
    """The keys that an object may have, and those of them that it must have."""

    known: tuple[str, ...]
    required: tuple[str, ...]

    @property
    def optional(self) -> tuple[str, ...]:
        return tuple(key for key in self.known if key not in self.required)


@lru_cache(maxsize=256)
def parse_keys(text: str) -> Keys:
    """Keys are written as words; a word that ends in ? is optional."""
    words = text.split()
    return Keys(tuple(w.rstrip("?") for w in words), tuple(w for w in words if not w.endswith("?")))


def fields(value: object, keys: str | Keys, where: str) -> Json:
    """An object with just these keys."""
    if not isinstance(value, dict):
        raise InputError(f"{where}: expected an object, not {shown(value)}")
    known, required = parse_keys(keys) if isinstance(keys, str) else keys
    for key in value:
        if key not in known:
            one_of(key, known, f"{where}, key")
        if value[key] is None:
            raise InputError(f"{where}: the key {key!r} has no value")
    for key in required:
        if key not in value:
            raise InputError(f"{where}: the key {key!r} is missing")
    return value


def items(value: object, where: str, length: int | None = None) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"{where}: expected a list, not {shown(value)}")
    if length is not None and len(value) != length:
        raise InputError(f"{where}: expected {length} entries, found {len(value)}")
    return value


def integer(value: object, where: str, low: int, high: int) -> int:
    if type(value) is not int:
        raise InputError(f"{where}: expected an integer, not {shown(value)}")
    if not low <= value <= high:
        raise InputError(f"{where}: {shown(value)} is outside the limits {low:,} to {high:,}")
    return value


def number(value: object, where: str) -> fmpq:
    """An integer, a fraction or a decimal, exactly as written."""
    if type(value) is int:
        value = str(fmpz(value))
    if isinstance(value, str):
        if match := _FRACTION.fullmatch(value):
            sign, top, bottom = match.groups()
            limits.at_most(max(len(top), len(bottom)), limits.DIGITS, f"{where}: digits")
            if fmpz(bottom) == 0:
                raise InputError(f"{where}: {shown(value)} divides by zero")
            return fmpq(fmpz(top), fmpz(bottom)) * (-1 if sign == "-" else 1)
        if match := _DECIMAL.fullmatch(value):
            sign, whole, decimals, exponent = match.groups("")
            power = int(exponent or 0)
            limits.at_most(len(whole + decimals), limits.DIGITS, f"{where}: digits")
            limits.at_most(abs(power), limits.EXPONENT, f"{where}: exponent")
            size = fmpz(whole + decimals) * fmpq(10) ** (power - len(decimals))
            return -size if sign == "-" else size
    raise InputError(f'{where}: {shown(value)} is not a number; write it like 2, 0.25 or "1/3"')


def numbers(value: object, where: str, length: int | None = None) -> list[fmpq]:
    return [number(entry, f"{where}[{u}]") for u, entry in enumerate(items(value, where, length))]


def polynomial(value: object, where: str) -> fmpq_poly:
    """A list of coefficients, the constant first."""
    limits.at_most(len(items(value, where)) - 1, limits.DEGREE, f"{where}: degree")
    return fmpq_poly(numbers(value, where))


def element_set(value: object, n: int, where: str) -> int:
    """A list of distinct elements, as a bitmask."""
    mask = 0
    for u in items(value, where):
        bit = 1 << integer(u, where, 0, n - 1)
        if mask & bit:
            raise InputError(f"{where}: the element {u} is listed twice")
        mask |= bit
    return mask


def word(value: object, where: str) -> str:
    """The name of a vertex, an item or an element. The integer 1 and the text "1" are the same."""
    if type(value) not in (str, int):
        raise InputError(f"{where}: expected a name, not {shown(value)}")
    limits.at_most(len(str(value)), limits.LABEL_LENGTH, f"{where}: length of a name")
    return str(value)


def in_lowest_terms(value: Any) -> Any:
    """Of a number, or of lists of them. Anything else stays as it is."""
    if isinstance(value, list):
        return [in_lowest_terms(entry) for entry in value]
    with suppress(InputError):
        return str(number(value, "a number"))
    return value


def texts(values: Collection[object]) -> list[str]:
    return [str(value) for value in values]
