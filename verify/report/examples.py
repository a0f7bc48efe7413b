"""A worked example for each statement: the numbers of one accepted certificate."""

from pathlib import Path

from flint import fmpq, fmpq_poly

from verify.kernel.certificates.certificate import read_text
from verify.kernel.certificates.summary import Checked, Summary
from verify.kernel.numbers.reading import Json, parse_json
from verify.kernel.numbers.sets import elements, mask_of
from verify.kernel.objects.instance import Instance
from verify.lemmas.printing.polynomials import polynomial_text
from verify.paper.index import entry_of
from verify.report.derivations import ShownStep, shown_steps
from verify.report.wording import figure, is_enclosure, middle

Rows = list[tuple[str, str]]

_NOT_SHOWN = ("curve", "law", "plays", "entries", "terms", "differing", "first")


def document_of(entry: Checked) -> Json:
    document: Json = parse_json(read_text(Path(entry.path)))
    return document


def figures_of(entry: Checked) -> Json:
    return entry.verdict.figures if entry.verdict else {}


def closest_figures(entry: Checked) -> Json:
    """The figures of its tightest case that is not tight by definition."""
    figures = figures_of(entry)
    return (entry.verdict.closest or {}) if entry.verdict and "cases" in figures else figures


def tightest(summary: Summary) -> Checked | None:
    def slack(entry: Checked) -> fmpq:
        value = closest_figures(entry)["slack"]
        return middle(value) if is_enclosure(value) else fmpq(value)

    whole = (entry for entry in summary.certificates if entry.verdict and entry.verdict.whole)
    return min((entry for entry in whole if "slack" in closest_figures(entry)), key=slack, default=None)


def derivation(entry: Checked) -> list[ShownStep]:
    """The steps of a derived statement that holds."""
    witness, steps = document_of(entry)["witness"], entry_of(entry.statement).steps
    return (
        list(shown_steps(steps(False), witness["derivations"])) if steps and "derivations" in witness else []
    )


def example(summary: Summary) -> Checked | None:
    """A certificate with numbers to follow: on a small instance, and not just 0 = 0."""

    def dullness(entry: Checked) -> tuple[bool, ...]:
        method, name = entry.verdict.method if entry.verdict else "", Path(entry.path).name
        numeric = method in ("exact", "enclosed", "run", "lean", "law")
        step = not (entry.verdict and entry.verdict.whole)
        return (
            step,
            not numeric,
            not closest_figures(entry) or closest_figures(entry).get("left") == "0",
            "K4" not in name,
            "inside" not in name,
        )

    agreeing = (e for e in summary.certificates if e.verdict and e.verdict.verdict == summary.verdict)
    return min(agreeing, key=dullness, default=None)


def rows(entry: Checked) -> Rows:
    document = document_of(entry)
    witness = document["witness"]
    figures = {
        key: value
        for key, value in (figures_of(entry) | closest_figures(entry)).items()
        if key not in _NOT_SHOWN and value != []
    }
    found = _from_witness(Instance(document["instance"]), witness) if document["method"] == "exact" else []
    return found + [(key.replace("_", " "), figure(value)) for key, value in figures.items()]


def _from_witness(instance: Instance, witness: Json) -> Rows:
    """What the witness holds for its first base."""
    if "tightest" in witness["result"] or not {"laws", "matrices", "flows", "samplers", "bijections"} & set(
        witness
    ):
        return []
    names, A = instance.names, instance.bases()[0]

    def matrix(Q: list[list[int]]) -> str:
        return ",  ".join(f"({names.one(i)}, {names.one(j)}): {mass}" for i, j, mass in Q[:12]) + " …" * (
            len(Q) > 12
        )

    def arrows(images: list[int]) -> str:
        return ",  ".join(
            f"{names.one(i)} → {names.one(j)}" for i, j in zip(elements(A), images, strict=True)
        )

    found = [("base A", names.set(A))]
    if "laws" in witness:
        probes = [row for row in witness["laws"][1] if row[1]]
        for played, _, j, a, b, chance in probes[:: max(len(probes) // 3, 1)]:
            likelihood = polynomial_text(fmpq_poly([fmpq(c) for c in chance]), latex=False).replace("t", "τ")
            estimate = f"w(τ)·({a} + {b}·y) at {names.one(j)}".replace("+ -", "− ")
            found.append(
                (
                    f"one event, plays {names.set(mask_of(played))}",
                    f"chance {likelihood}; estimate {estimate}",
                )
            )
    elif "matrices" in witness or "flows" in witness:
        found.append(
            ("Q", matrix(witness["flows"][0]["Q"] if "flows" in witness else witness["matrices"][0]))
        )
    elif "samplers" in witness:
        found += [
            ("the sampler's law", matrix(witness["samplers"][0]["law"])),
            ("the flow's Q", matrix(witness["samplers"][0]["flow"])),
        ]
    elif "pairs" in witness["result"]:
        last = witness["bijections"][len(instance.bases("comparator")) - 1]
        found.append((f"h onto {names.set(mask_of(last))}", arrows(last)))
    else:
        shares = [f"{share} of " for share, _ in witness.get("decomposition", [])]
        for place, images in enumerate(witness["bijections"][0][:6]):
            found.append(
                (f"{shares[place] if shares else 'towards '}{names.set(mask_of(images))}", arrows(images))
            )
    return found
