"""A lemma's proof and its instances, for a person to read."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from verify.kernel.lemmas.checks import sides
from verify.kernel.lemmas.examples import read_example
from verify.kernel.lemmas.syntax import VALUE, Lemma, Node, compared, named, number
from verify.kernel.numbers import reading
from verify.kernel.numbers.reading import Json
from verify.kernel.numbers.sets import counted, elements
from verify.lemmas.building import choice_as_relation
from verify.lemmas.printing.latex import Formulas, name_of
from verify.lemmas.printing.outline import Part, Phrase, ShownRow, listed, outline
from verify.lemmas.printing.text import written

_MOST_VALUES, _MOST_TERMS = 64, 12
_KEY = (
    r"Put \(N\) in any order. Here \(N_{<u}\) holds the elements before \(u\), \(F\) is the multilinear "
    r"extension, and a statement in square brackets is 1 or 0."
)


def _result(part: Part, total: str) -> Phrase:
    if part.absurd:
        return "These add up to ", compared(">=", number(-1), number(0)), ", so this case cannot occur."
    if not part.rows:
        return (f"By the definitions, {total} is 0.",)
    ends = ("(", ")") if part.scale.op in ("+", "-", "neg") else ("", "")
    scaled = () if part.scale == number(1) else (ends[0], part.scale, ends[1], " times ")
    return "These add up to " if len(part.rows) > 1 else "This is ", *scaled, f"{total}."


def _steps(part: Part) -> Phrase:
    """Cases in a row share a sentence."""
    pieces: list[str | Node] = []
    for last, step in zip((None, *part.steps), part.steps, strict=False):
        if isinstance(step, Node) and isinstance(last, Node):
            pieces[-1:] = ", ", step, "."
        else:
            pieces += (" ", "Case ", step, ".") if isinstance(step, Node) else (" ", *step)
    return tuple(pieces[1:])


def _how(row: ShownRow) -> Phrase:
    times = ("; times ", row.times) * (row.times != number(1))
    return *row.reason, *times, *("; summed over ", *listed(row.over, " and ")) * bool(row.over)


def _as_text(lemma: Lemma, witness: Json) -> Iterator[str]:
    def formula(node: Node) -> str:
        return written(node, lambda choice: formula(choice_as_relation(lemma, choice)))

    def words(phrase: Phrase) -> str:
        return "".join(formula(piece) if isinstance(piece, Node) else piece for piece in phrase)

    for total, parts in outline(lemma, witness):
        for part in parts:
            yield from [words(_steps(part))] * bool(part.steps)
            for place, row in enumerate(part.rows, 1):
                fact = (row.fact, "\n        ") if row.fact else ()
                yield words((f"  {place:>2}. ", *fact, *_how(row)))
            yield words(_result(part, total))


def _statement(lemma: Lemma, witness: Json) -> Iterator[Phrase]:
    """Its words are LaTeX."""
    ranges = {
        "sets": r"\subseteq N",
        "elements": r"\in N",
        "points": r"\in [0,1]^N",
        "parameters": r"\in [0,1]",
    }
    properties = ", ".join(lemma.assumed).replace("bounded", "with values from 0 to 1") or "real"
    yield (rf"\emph{{Lemma.}} Let \(f\) be a set function on a finite set \(N\): {properties}.",)
    for key, where in ranges.items():
        if names := getattr(lemma, key):
            distinct = " be distinct" * (key == "elements" and len(names) > 1)
            yield (rf"Let \({', '.join(map(name_of, names))} {where}\){distinct}.",)
    for name, law in lemma.laws.items():
        yield "Let ", named("random", name), " hold each element independently, with the chances ", law, "."
    if lemma.pairs:
        A, O = (named("set", name) for name in lemma.pairs)
        yield "Let the pairs be a bijection from ", A, " onto ", O, " that fixes their common elements."
    yield from (("Suppose that ", relation, ".") for relation in lemma.given)
    constant: Phrase = ()
    if lemma.best:
        lower = number(reading.number(witness["lower"], "lower"))
        constant = ", with ", compared("==", named("best", lemma.best), lower)
    yield "Then ", lemma.show, *constant, "."


def _as_latex(lemma: Lemma, witness: Json) -> Iterator[str]:
    formulas = Formulas(lemma)

    def words(phrase: Phrase) -> str:
        return "".join(f"${formulas.alone(piece)}$" if isinstance(piece, Node) else piece for piece in phrase)

    yield from map(words, _statement(lemma, witness))
    yield from ("", r"\emph{Proof.} " + _KEY)
    for total, parts in outline(lemma, witness):
        for part in parts:
            yield from ["", words(_steps(part))] * bool(part.steps)
            if part.rows:
                yield r"\begin{enumerate}"
                for row in part.rows:
                    yield words((r"\item ", *((row.fact, " ") if row.fact else ()), "(", *_how(row), ")"))
                yield r"\end{enumerate}"
            yield words(_result(part, total))


def proof_text(lemma: Lemma, witness: Json, latex: bool = False) -> str:
    return "\n".join((_as_latex if latex else _as_text)(lemma, witness))


def _names(lemma: Lemma, instance: Json) -> list[str]:
    """The named elements keep their names, and the others are numbered."""
    own: Mapping[int, str] = {u: name for name, u in instance["elements"].items()}
    return [own.get(u, str(u)) for u in range(instance["n"])]


def _terms(node: Node) -> Iterator[Node]:
    """With a marginal written out, in case the bar was meant as a union."""
    if node.op == "f" and len(node.args) == 2 and "random" not in node.ops:
        X, Y = (argument.text or "{}" for argument in node.args)
        yield replace(node, text=f"{node.text} = f({X}, {Y}) - f({Y})")
    elif node.op in ("f", "F", "dF", "sum"):
        yield node
    elif node.sort == VALUE:
        yield from (term for argument in node.args for term in _terms(argument))


def instance_text(lemma: Lemma, instance: Json) -> str:
    names = _names(lemma, instance)

    def braced(members: Sequence[int]) -> str:
        return "{" + ", ".join(names[u] for u in members) + "}"

    ordered = ", in this order" * any(node.op == "before" for node in lemma.nodes())
    data = [f"{name} = {braced(instance['sets'][name])}" for name in lemma.sets]
    data += [f"{name} = ({', '.join(map(str, instance['points'][name]))})" for name in lemma.points]
    data += [f"{name} = {instance['parameters'][name]}" for name in lemma.parameters]
    pairs = ", ".join(f"({names[a]}, {names[o]})" for a, o in instance["pairs"])
    lines = [
        f"N = {braced(range(len(names)))}{ordered}",
        *data,
        *[f"pairs: {pairs or 'none'}"] * bool(lemma.pairs),
    ]
    by_size = sorted(enumerate(instance["values"]), key=lambda entry: entry[0].bit_count())
    lines += [f"f({braced(elements(S))}) = {value}" for S, value in by_size[:_MOST_VALUES]]
    lines += [f"{counted(len(by_size) - _MOST_VALUES, 'more value')} in the certificate"] * (
        len(by_size) > _MOST_VALUES
    )
    example = read_example(lemma, instance)
    gap, slope = sides(example)
    if slope:
        lines.append(f"so the lemma needs {lemma.best} <= {gap / slope}")
    else:
        terms = {node.text: example.value(node, {}) for side in lemma.show.args for node in _terms(side)}
        worked = (f"{text} = {value}" for text, value in terms.items())
        lines += [line for line in worked if line not in lines][:_MOST_TERMS]
        left, right = (example.value(side, {}) for side in lemma.show.args)
        lines.append(f"the left side is {left}, and the right side is {right}")
    return "\n".join(f"  {line}" for line in lines)


def as_comment(text: str) -> str:
    """So that all that `--latex` prints can go into a document."""
    return "\n".join(f"% {line}".rstrip() for line in text.split("\n"))


def evidence_text(lemma: Lemma, witness: Json, latex: bool = False) -> str:
    """All that an accepted certificate shows."""
    aside = as_comment if latex else str
    if "proofs" not in witness:
        return aside(f"Counterexample:\n{instance_text(lemma, witness['example'])}")
    blocks = [proof_text(lemma, witness, True) if latex else f"Proof:\n{proof_text(lemma, witness)}"]
    if "tight" in witness:
        blocks.append(aside(f"How large {lemma.best} can be:\n{instance_text(lemma, witness['tight'])}"))
    return "\n\n".join(blocks)


def _best_text(lemma: Lemma, figures: Json) -> str:
    lower, upper, c = figures["lower"], figures["upper"], lemma.best
    if lower == upper:
        return f"the best {c} is {lower}: it is proved, and an instance rules out any larger one"
    above = (
        "no instance was found that bounds it" if upper is None else f"an instance shows that {c} <= {upper}"
    )
    return f"{c} = {lower} is proved, and may not be the best: {above}"


def remarks(lemma: Lemma, figures: Json) -> list[str]:
    """On the best constant, and on the hypotheses that the proof does without."""
    best = [_best_text(lemma, figures)] if "lower" in figures else []
    return best + [f"not needed: {'; '.join(figures.get('unneeded', ()))}"] * bool(figures.get("unneeded"))
