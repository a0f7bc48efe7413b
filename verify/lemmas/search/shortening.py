"""Makes a proof short: fewer rows in a case, and one list of rows for several cases."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from verify.kernel.lemmas.expansion import NormalForm
from verify.kernel.lemmas.polynomials import ONE, Poly, constant
from verify.kernel.lemmas.proofs import row_form
from verify.kernel.lemmas.rules import read_row
from verify.kernel.numbers.reading import Json, canonical
from verify.lemmas.building import product
from verify.lemmas.faults import as_a_guess
from verify.lemmas.search.cones import combination
from verify.lemmas.search.drafts import Draft, as_json
from verify.lemmas.search.multipliers import FoundSigns
from verify.lemmas.search.pool import Pool
from verify.lemmas.search.programs import Used, flattened
from verify.lemmas.search.rows import exact_rows, multiplier_of, wider_rows

_MOST_EXPANSIONS = 500
_ORDER = ("given", "telescoping", "first", "second", "swap", "submodular", "monotone")


class Leaf(NamedTuple):
    """One case, with the lines that prove it."""

    pool: Pool
    goal: NormalForm
    proof: list[Used]
    absurd: bool = False

    @property
    def scale(self) -> list[Used]:
        return [used for used in self.proof if used.line.rule == "scale"]

    @property
    def facts(self) -> list[Used]:
        return [used for used in self.proof if used.line.rule != "scale"]

    def rows(self) -> list[Draft]:
        return [row for used in self.facts for row in exact_rows(self.pool, used)]

    def offer_signs(self, signs: FoundSigns) -> None:
        for used in self.proof:
            if not used.line.equal:
                signs.offer(used.shares)


def _in_order(rows: Sequence[Draft]) -> list[Json]:
    return sorted(
        map(as_json, rows),
        key=lambda row: _ORDER.index(row["rule"]) if row["rule"] in _ORDER else len(_ORDER),
    )


def _side_by_side(forms: Sequence[NormalForm], multiplier: Poly) -> dict[tuple[int, object], fmpq]:
    return {(at, key): c for at, form in enumerate(forms) for key, c in flattened(form, multiplier).items()}


def common_rows(leaves: Sequence[Leaf]) -> list[Json] | None:
    """Few rows that prove all these cases, out of their own rows and guesses at wider ones."""
    if any(leaf.scale or leaf.absurd for leaf in leaves):
        return None
    guesses = [row for leaf in leaves for row in (*wider_rows(leaf.pool, leaf.facts), *leaf.rows())]
    guesses = list({canonical(as_json(row)): row for row in guesses}.values())
    if len(guesses) * len(leaves) > _MOST_EXPANSIONS:
        return None
    options, columns, branch = [], [], leaves[0].pool.branch
    for row in guesses:
        with as_a_guess():
            read = read_row(as_json(row), branch.texts(), branch.premises)
            forms = [row_form(leaf.pool.expansion, read) for leaf in leaves]
            for sign in (1, -1) if read.fact.equal else (1,):
                options.append((row, fmpq(sign)))
                columns.append(_side_by_side(forms, constant(sign)))
    target = _side_by_side([leaf.goal for leaf in leaves], ONE)
    if (shares := combination(columns, target)) is None:
        return None
    chosen = ((*options[at], share) for at, share in sorted(shares.items()))
    return _in_order([{**row, "times": product(sign * share, row["times"])} for row, sign, share in chosen])


def written(leaf: Leaf) -> Json:
    rows, shorter = _in_order(leaf.rows()), common_rows([leaf])
    scale = {"scale": leaf.pool.naming.poly(ONE + multiplier_of(leaf.scale[0]))} if leaf.scale else {}
    chosen = shorter if shorter is not None and len(shorter) <= len(rows) else rows
    return {"rows": chosen, **as_json(scale), **({"absurd": True} if leaf.absurd else {})}
