"""The proof of a claim, as plain text and as LaTeX."""

from collections import defaultdict
from collections.abc import Sequence

from flint import fmpq_poly

from verify.kernel.certificates.checks import Combination, Evidence, Fact
from verify.kernel.lemmas.syntax import Lemma
from verify.kernel.methods.multipliers import fact_form
from verify.kernel.numbers.reading import Json
from verify.kernel.numbers.sets import elements
from verify.kernel.objects.forms import Form
from verify.lemmas.printing.evidence import proof_text as lemma_proof_text
from verify.lemmas.printing.polynomials import polynomial_text, signed_sum


def _latex_name(name: str) -> str:
    """A name has letters, digits and underscores, and then perhaps primes or an index."""
    stem = name.rstrip("'")
    shown = stem if len(stem) == 1 and stem != "_" else r"\text{" + stem.replace("_", r"\_") + "}"
    return shown + name[len(stem) :]


def set_value(S: int, names: Sequence[str], latex: bool = False) -> str:
    members = [names[u] for u in elements(S)]
    return f"f({','.join(map(_latex_name, members) if latex else members)})"


def _bracket(form: Form, names: Sequence[str], latex: bool) -> str:
    terms = [
        (fmpq_poly(c)[0], "" if T < 0 else set_value(T, names, latex)) for (_, T), c in form.terms.items()
    ]
    return signed_sum(terms, latex) or "0"


_REASONS = {
    "at-least-0": "f ≥ 0",
    "at-most-1": "f ≤ 1",
    "empty-at-least-0": "normalized",
    "empty-at-most-0": "normalized",
    "one": "a constant",
}


def _branch_lines(branch: Combination, given: Sequence[Form], names: Sequence[str], latex: bool) -> list[str]:
    by_multiplier: dict[str, list[Fact]] = defaultdict(list)
    for fact, p in branch:
        by_multiplier[polynomial_text(p, latex)].append(fact)
    lines: list[str] = []
    for multiplier, facts in by_multiplier.items():
        for fact in facts:
            reason, factor = (_REASONS.get(fact.kind, fact.kind), "" if multiplier == "1" else multiplier)
            sign, bracket = "+" if lines else "=", _bracket(fact_form(fact, given), names, latex)
            if latex:
                because = reason.replace("f ≥ 0", r"$f \ge 0$").replace("f ≤ 1", r"$f \le 1$")
                lines.append(rf"&{sign} {factor} \bigl[{bracket}\bigr] && \text{{{because}}}")
            else:
                lines.append(f"  {sign} {factor + ' * ' if factor else ''}[{bracket}]   ({reason})")
    return lines or ["&= 0" if latex else "  = 0"]


def _conditioning(names: Sequence[str], latex: bool) -> list[str]:
    """The step from sets to their parts, if the proof has any."""

    def symbol(name: str) -> str:
        return f"${_latex_name(name)}$" if latex else name

    lines = []
    for part in names:
        if part.endswith("'") and not part.endswith("''"):
            other = f"{part}'"
            rest = f", and let {symbol(other)} be the rest" if other in names else ""
            whole = symbol(part[:-1])
            lines.append(f"Let {symbol(part)} keep each element of {whole} with chance {symbol('t')}{rest}.")
    if lines:
        lines.append("The claim is the mean of what follows, which holds for every such choice.")
    return lines


def proof_text(evidence: Sequence[Evidence], names: Sequence[str], latex: bool, most_rows: int) -> str:
    """The larger side less the smaller, as a sum of brackets that are each nonnegative."""
    evidence = [piece for piece in evidence if piece.counterexample is None]
    blocks = _conditioning(names, latex)
    sides = ["larger side - smaller side"] if len(evidence) == 1 else ["left - right", "right - left"]
    for side, piece in zip(sides, evidence, strict=True):
        if len(piece.branches) > 1:
            blocks.append("% " * latex + "At each t in [0,1], one of these sums has no negative multiplier.")
        for branch in piece.branches:
            lines = _branch_lines(branch, piece.given, names, latex)
            if latex:
                body = " \\\\\n".join(lines)
                blocks.append(
                    f"\\begin{{align*}}\n\\text{{{side.replace('-', '$-$')}}}\n{body}\n\\end{{align*}}"
                )
            else:
                more = [f"  + {len(lines) - most_rows:,} more rows, in the certificate"] * (
                    len(lines) > most_rows
                )
                blocks.append("\n".join([side, *lines[:most_rows], *more]))
    return "\n".join(blocks)


def lemma_text(lemma: Lemma, witness: Json, latex: bool) -> str:
    """The proof is in the lemma's terms, so the lemma comes first."""
    stated = ["In the language of verify prove:", *(f"  {line}" for line in lemma.text.splitlines())]
    return "\n".join([*("% " * latex + line for line in stated), lemma_proof_text(lemma, witness, latex)])
