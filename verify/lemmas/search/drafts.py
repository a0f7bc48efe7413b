"""A row of a proof while the search works on it: as in a certificate, but with trees for its formulas."""

from typing import Any

from verify.kernel.lemmas.syntax import Node
from verify.kernel.numbers.reading import Json
from verify.lemmas.printing.text import written

Draft = dict[str, Any]


def _entry(value: object) -> object:
    if isinstance(value, list):
        return list(map(_entry, value))
    return written(value) if isinstance(value, Node) else value


def as_json(draft: Draft) -> Json:
    return {key: _entry(value) for key, value in draft.items()}
