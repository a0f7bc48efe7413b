"""A claim, written as the lemma that says the same.

A claim's names are distinct elements and sets that are disjoint from all other names. The atom (S, T)
is the mean of f(R ∪ T) for R ~ tS, which is F at the point with t on S and 1 on T.
"""

from collections.abc import Sequence

from flint import fmpq_poly

from verify.kernel.lemmas.claims.language import Claim
from verify.kernel.lemmas.reading import read_lemma
from verify.kernel.lemmas.syntax import Lemma
from verify.kernel.methods.relations import Relation
from verify.kernel.numbers.sets import elements, first
from verify.kernel.objects.forms import CONSTANT, Atom, Form

# Certificates hold proofs in the new names, so this list never changes, whatever words the language gains.
RENAMED = (
    "t", "lemma", "assume", "sets", "elements", "points", "parameters", "random", "pairs", "given", "best",
    "show", "f", "F", "dF", "E", "N", "sum", "max", "min", "before", "for", "in", "notin", "subset",
    "disjoint",
)  # fmt: skip


def _name(name: str) -> str:
    """No name in a claim has a prime, so the names stay distinct."""
    if name[0].isdigit():
        return f"_{name}'"
    return f"{name}'" if name in RENAMED else name


def _sum(terms: Sequence[str]) -> str:
    return " + ".join(terms).replace("+ -", "- ") or "0"


def _times(coefficient: str, factor: str) -> str:
    """The factor may be empty."""
    if not factor:
        return coefficient
    return coefficient[:-1] + factor if coefficient in ("1", "-1") else f"{coefficient}*{factor}"


def _polynomial(p: fmpq_poly) -> str:
    powers = ["", "t", *(f"t^{degree}" for degree in range(2, p.degree() + 1))]
    terms = [_times(str(c), powers[degree]) for degree, c in enumerate(p.coeffs()) if c]
    return terms[0] if len(terms) == 1 else f"({_sum(terms)})"


def _atom(atom: Atom, names: Sequence[str]) -> str:
    if atom == CONSTANT:
        return ""
    sampled, whole = (" + ".join(names[u] for u in elements(S)) for S in atom)
    if not sampled:
        return f"f({whole})"
    point = f"t*({sampled})" if atom[0].bit_count() > 1 else f"t*{sampled}"
    return f"F(max({point}, {whole}))" if whole else f"F({point})"


def _form(form: Form, names: Sequence[str]) -> str:
    return _sum([_times(_polynomial(fmpq_poly(c)), _atom(atom, names)) for atom, c in form.terms.items()])


def _relation(relation: Relation, names: Sequence[str]) -> str:
    return f"{_form(relation.left, names)} {relation.sense} {_form(relation.right, names)}"


def as_lemma(claim: Claim, assumed: Sequence[str]) -> Lemma:
    names = list(map(_name, claim.elements))
    lines = ["lemma claim", f"assume {', '.join(assumed) or 'nothing'}", "parameters t"]
    for keyword, some in (("sets", claim.sets), ("elements", first(len(names)) & ~claim.sets)):
        if some:
            lines.append(f"{keyword} {', '.join(names[u] for u in elements(some))}")
    if len(names) > 1:
        lines.append(f"given disjoint {', '.join(names)}")
    lines += [f"given {_relation(relation, names)}" for relation in claim.given]
    return read_lemma("\n".join([*lines, f"show {_relation(claim.relation, names)}"]))
