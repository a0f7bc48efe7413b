"""Proofs of lemmas, written by hand, and forgeries of them."""

import pytest

from tests.lemmas.support import blank_instance, given, judged, lemma_text, row, rows, witness
from verify.kernel.errors import InputError

P_MINUS_Q, P = [["1", ["p"]], ["-1", ["q"]]], [["1", ["p"]]]
SQUARE = [{"factors": [], "squared": P_MINUS_Q}]
PAIRS = "assume nothing; sets A, O; pairs A, O; show sum((a, o) in pairs: f({})) >= sum(u in {}: f(u))"
SWAP = "assume nothing; sets A; show sum(u in N: sum(v in A: f(u | v))) >= sum(v in A: sum(u in N: f(u | v)))"
SIZE = "assume nonnegative; sets A; given sum(u in A: 1) {} 2; show 2 * f(A) >= sum(u in A: f(A))"
MAX = "assume nothing; sets A; show sum(u in N: {}(f(u), f(A))) {} sum(u in N: f(u))"
CASES = {"test": "[i in A]", "yes": rows(), "no": rows(row("monotone", "1", "A", "A + i"))}
CHAIN = "assume nothing; sets A; show f(A) - f({}) >= sum(u in A: f(u | A & before(u)))"


def growing_ratios(levels):
    """Each ratio is the 24th power of the last."""
    tree = rows()
    for level in range(levels, 0, -1):
        part = f"r{level - 1}(i)^24" if level > 1 else "1/3"
        tree = {"ratio": f"r{level}", "part": part, "whole": "1", "then": tree}
    return tree


ACCEPTED = [
    (
        "assume nothing; parameters p, q; show (p - q)^2 >= 0",
        rows(row("number", "(p - q)^2")),
        {"signs": [SQUARE]},
    ),
    (
        "assume nothing; parameters p, q; given p >= q; show p * p >= p * q",
        rows(row("number", "p * (p - q)")),
        {"signs": [[{"factors": [P, P_MINUS_Q]}]]},
    ),
    (
        "assume nothing; parameters p, q; show max(p, q) >= p",
        {"sign": "p - q", "yes": rows(), "no": rows(row("number", "q - p"))},
        {},
    ),
    (
        "assume monotone; points x, y; show F(max(x, y)) >= F(x)",
        {"set": "D", "where": "x - y", "then": rows(row("monotone", "1", "x", "x * D + y * (N - D)"))},
        {},
    ),
    ("assume monotone; sets A; elements i; show f(i | A) >= 0", CASES, {}),
    (
        "assume bounded; show 1 + f({}) >= f(N)",
        rows(row("bounded", "1", "N"), row("nonnegative", "1", "{}")),
        {},
    ),
    ("assume symmetric; sets A; show f(A) >= f(N - A)", rows(row("symmetric", "-1", "N - A")), {}),
    (CHAIN, rows(row("telescoping", "1", "{}", "A")), {}),
    (PAIRS.format("a", "A"), rows(row("first", at=["u"], body="f(u)")), {}),
    (PAIRS.format("o", "O"), rows(row("second", at=["u"], body="f(u)")), {}),
    (SWAP, rows(row("swap", at=["u", "v"], body="[v in A] * f(u | v)")), {}),
    (SIZE.format("<="), rows(row("nonnegative", "1", "A", scaled=0, says="f(A) >= 0")), {}),
    (MAX.format("max", ">="), rows(given(0, "1 - [max 1 v]", "v", over=["v in N"])), {}),
    (MAX.format("min", "<="), rows(given(0, "1 - [max 1 v]", "v", over=["v in N"])), {}),
    (
        "assume nothing; parameters p; given (1 + p) * f(N) >= 0; show f(N) >= 0",
        rows(given(0), scale="1 + p"),
        {},
    ),
    ("assume nothing; given f(N) == 0; show 0 >= f(N)", rows(given(0, "-1")), {}),
    (
        "assume nothing; sets A; elements i; given [i in A] <= f(N); given f(N) <= 0; show 0 >= [i in A]",
        {"test": "[i in A]", "yes": rows(given(0), given(1), absurd=True), "no": rows()},
        {},
    ),
    (
        "assume nothing; sets A; given for u in N: sum(v in A: f(u | v)) >= 0; "
        "show sum(u in N: sum(v in A: f(u | v))) >= 0",
        rows(given(0, "1", "v", over=["v in N"])),
        {},
    ),
    ("assume nothing; sets A, B; given A subset B; show f(A + B) == f(B)", rows(), {}),
    ("assume nothing; sets A; points x; given x <= A; show F(x * A) == F(x)", rows(), {}),
]
REJECTED = [
    (
        "assume nothing; parameters p, q; show (p - q)^2 >= 0",
        rows(row("number", "(p - q)^2")),
        {},
        "a multiplier",
    ),
    ("assume nothing; parameters p; show p * p >= p", rows(row("number", "p * p - p")), {}, "a multiplier"),
    (
        "assume nothing; elements i; sets A; show [i in A] >= 1",
        rows(row("number", "[i in A] - 1")),
        {},
        "a multiplier",
    ),
    ("assume nothing; parameters p, q; show max(p, q) >= p", rows(), {}, "which side"),
    (
        "assume nothing; parameters p, q; show p >= q",
        {"sign": "p - q", "yes": rows(row("number", "p - q")), "no": rows(row("number", "p - q"))},
        {},
        "a multiplier",
    ),
    (
        "assume nothing; sets A; show f(A) >= f(A)",
        {"set": "A", "where": "1", "then": rows()},
        {},
        "in use already",
    ),
    ("assume nothing; show 0 >= 0", {"set": "D", "where": "-1 * D", "then": rows()}, {}, "not declared"),
    (
        "assume nothing; points x; parameters p; show 0 >= 0",
        {"ratio": "r", "part": "x - 1", "whole": "1", "then": rows()},
        {},
        "a ratio",
    ),
    ("assume monotone; sets A; elements i; show f(i | A) >= 0", CASES | {"no": rows()}, {}, "do not add up"),
    (
        "assume monotone; sets A; elements i; show f(i | A) >= 0",
        CASES | {"yes": rows(row("number"))},
        {},
        "do not add up",
    ),
    (
        "assume monotone; sets A; elements i; show f(i | A) >= 0",
        CASES | {"test": "2 * [i in A]"},
        {},
        "one open test",
    ),
    (
        "assume monotone; elements i; show f(i) >= f({})",
        rows(row("monotone", "1", "i", "{}")),
        {},
        "the points of a row",
    ),
    ("assume monotone; show 1 >= f(N)", rows(row("bounded", "1", "N")), {}, "does not assume"),
    ("assume monotone; show f(N) == f({})", rows(row("monotone", "1", "{}", "N")), {}, "do not add up"),
    (
        "assume monotone; show f(N) >= f({})",
        rows(row("monotone", "1", "{}", "N", says="f(N) == f({})")),
        {},
        "more than its rule",
    ),
    (
        "assume monotone; show f(N) >= f({})",
        rows(row("monotone", "1", "{}", "N", says="f(N) <= f({})")),
        {},
        "does not say",
    ),
    ("assume monotone; show f(N) >= f({})", rows(row("monotone", "f(N)", "{}", "N")), {}, "holds no f"),
    (
        "assume monotone; show f(N) >= f({})",
        rows(row("monotone", "1 )", "{}", "N")),
        {},
        "the end of the formula",
    ),
    ("assume nonnegative; show 0 >= f(N)", rows(row("nonnegative", "-1", "N")), {}, "a multiplier"),
    ("assume bounded; show f(N) >= 1", rows(row("bounded", "-1", "N")), {}, "a multiplier"),
    ("assume nothing; show 0 >= 1", rows(row("number", "-1")), {}, "a multiplier"),
    ("assume nothing; show 0 >= 1", rows(absurd=True), {}, "do not add up"),
    ("assume nothing; show 0 >= 1", rows(row("number"), absurd=True), {}, "do not add up"),
    ("assume nothing; show 0 >= 0", rows(absurd=False), {}, "expected true"),
    (
        "assume submodular; sets A, B; show f(A + B) + f(A & B) >= f(A) + f(B)",
        rows(row("submodular", "-1", "A & B", "A", "B", "A + B")),
        {},
        "a multiplier",
    ),
    (PAIRS.format("o", "A"), rows(row("first", at=["u"], body="f(u)")), {}, "do not add up"),
    (PAIRS.format("o", "A"), rows(row("second", at=["u"], body="f(u)")), {}, "do not add up"),
    (CHAIN, rows(row("first", at=["u"], body="f(u)")), {}, "no pairs"),
    (SWAP, rows(row("swap", at=["u", "u"], body="f(u)")), {}, "in use already"),
    (SWAP, rows(row("swap", at=["u", "v"], body="max(f(u), 0)")), {}, "takes no max"),
    (SIZE.format(">="), rows(row("nonnegative", "-1", "A", scaled=0)), {}, "a multiplier"),
    ("assume nothing; given f(N) >= 0; show 0 >= 0", rows(row("number", scaled=0)), {}, "on numbers"),
    (
        "assume nothing; given for u in N: 1 >= 0; show 0 >= 0",
        rows(row("number", scaled=0)),
        {},
        "on numbers",
    ),
    (MAX.format("min", ">="), rows(given(0, "1 - [max 1 v]", "v", over=["v in N"])), {}, "do not add up"),
    (MAX.format("max", ">="), rows(given(0, "[max 2 v]", "v", over=["v in N"])), {}, "the number of a max"),
    ("assume nothing; given f(N) >= 0; show 0 >= f(N)", rows(given(0, "-1")), {}, "a multiplier"),
    ("assume nothing; given f(N) >= 0; show f(N) >= 0", rows(given(1)), {}, "outside the limits"),
    ("assume nothing; given f(N) >= 0; show f(N) >= 0", rows(given(0)), {"unneeded": [0]}, "do not add up"),
    ("assume nothing; given f(N) >= 0; show 0 >= 0", rows(), {"unneeded": [1]}, "outside the limits"),
    (
        "assume nothing; sets A; given for u in A: f(u) >= 0; show sum(u in N: f(u)) >= 0",
        rows(given(0, "1", "u", over=["u in N"])),
        {},
        "do not add up",
    ),
    (
        "assume nothing; sets A; given for u in N: f(u) >= 0; show f(A) >= 0",
        rows(given(0, "1", "A")),
        {},
        "expected elements",
    ),
    ("assume nothing; sets A, B; given A subset B; show f(A + B) >= f(A)", rows(), {}, "do not add up"),
    ("assume nothing; sets A, B; given disjoint A, B; show f(A) >= f({})", rows(), {}, "do not add up"),
    ("assume nothing; sets A; elements i; given i notin A; show f(A) >= f({})", rows(), {}, "do not add up"),
    (
        "assume nothing; points x; parameters p; given x <= p; show F(x) >= F(p * N)",
        rows(),
        {},
        "do not add up",
    ),
    (
        "assume nothing; parameters p, q; given p * q + p == 0; show p * q >= p * q * q + 1",
        rows(),
        {},
        "do not add up",
    ),
    ("assume nothing; parameters p; given for u in N: p == 0; show 0 >= p", rows(), {}, "do not add up"),
    (
        "assume nothing; sets A; given for u in A: for v in N: 0 >= 1; show 0 >= 1",
        rows(),
        {},
        "do not add up",
    ),
    ("assume nothing; given f(N) >= 1; show f(N) >= 1", rows(given(0)), {}, "the instance fails"),
    # JSON's null and true are not the elements None and True, and must not stand for a further element.
    *(
        (
            f"assume nothing; elements {at}; given N subset {at}; show f(N) >= 1",
            rows(given(0, "1", at), absurd=True),
            {},
            "expected elements",
        )
        for at in (None, True)
    ),
    *(
        ("assume nothing; show 1 >= 0", rows(row("number", times)), {}, "one line, with no comment")
        for times in ("1 # - 1", "1\n", "1\x1c", "\ufeff1")
    ),
    ("assume nothing; show 0 >= 0", {"set": " D", "where": "1", "then": rows()}, {}, "no space around"),
    ("assume nothing; elements i; show 0 >= 0", growing_ratios(5), {}, "bits of a number"),
    (
        "assume nothing; show 0 >= 0",
        rows(),
        {"signs": [[{"factors": [[["1e1000"]]] * 20}]]},
        "bits of a number",
    ),
    ("assume nothing; show 0 >= 0", rows(), {"lower": "1"}, "has a lower bound"),
    ("assume nothing; show 0 >= 0", rows(), {"tight": {}}, "has a tight instance"),
    ("assume nothing; show 0 >= 0", rows(), {"proofs": []}, "expected 1 entries"),
    ("assume nothing; show 0 >= 0", rows(), {"signs": [[{"factors": [[["1", []]]]}]]}, "a list of names"),
    ("assume nothing; best c; show 0 >= c * f(N)", rows(), {}, "has a lower bound"),
    ("assume nothing; best c; show 0 >= c * f(N)", rows(), {"lower": "1"}, "do not add up"),
]


@pytest.mark.parametrize(("line", "proof", "more"), ACCEPTED, ids=range(len(ACCEPTED)))
def test_a_sound_proof_is_accepted(line, proof, more):
    text = lemma_text(line)
    assert judged(text, witness(text, proof, **more)).verdict == "holds"


@pytest.mark.parametrize(("line", "proof", "more", "problem"), REJECTED, ids=range(len(REJECTED)))
def test_a_forged_proof_is_rejected(line, proof, more, problem):
    text = lemma_text(line)
    example = (
        blank_instance(text, 2, sets={"A": [0, 1]}) if "sum(u in A: 1) >=" in line else blank_instance(text)
    )
    with pytest.raises(InputError, match=problem):
        judged(text, witness(text, proof, example=example, **more))


BEST = lemma_text(
    "assume bounded, monotone, submodular; elements i, j; given 1 >= 0; best c; show f(i, j) >= c * f(i)"
)


def test_the_scope_and_the_figures_say_just_what_was_shown():
    proof = rows(row("monotone", "1", "i", "i + j"), row("nonnegative", "1/2", "i"))
    tight = blank_instance(BEST, values=["0", "1/2", "1/2", "3/4"])
    plain = judged(BEST, witness(BEST, proof, lower="1/2"))
    assert plain.scope == (
        "own: assume bounded, monotone, submodular; elements i, j; given 1 >= 0; best c; "
        "show f(i, j) >= c * f(i); "
        "every finite ground set, in every order; the named elements are distinct; with c = 1/2; "
        "only a constant f was found to meet the hypotheses"
    )
    assert (plain.figures["upper"], plain.figures["unneeded"]) == (None, ["submodular"])
    full = judged(BEST, witness(BEST, proof, lower="1/2", example=tight, tight=tight, unneeded=[0]))
    assert full.scope.endswith("with c = 1/2") and full.figures == {
        "name": "own", "sizes": "all", "hypotheses": ["monotone", "bounded"],
        "unneeded": ["submodular", "1 >= 0"],
        "rows": 2, "only_constant": False, "lower": "1/2", "upper": "3/2",
    }  # fmt: skip
    with pytest.raises(InputError, match="does not bound the constant"):
        judged(BEST, witness(BEST, proof, lower="1/2", tight=blank_instance(BEST)))


def test_a_counterexample_to_a_best_constant_must_defeat_every_constant():
    text = lemma_text("assume nothing; best c; show f({}) >= c * f(N)")
    assert (
        judged(text, {"example": blank_instance(text, values=["-1", "0"])}, "counterexample").verdict
        == "refuted"
    )
    for slope in ("1", "-1"):
        with pytest.raises(InputError, match="for some constant"):
            judged(text, {"example": blank_instance(text, values=["-1", slope])}, "counterexample")


def test_a_certificate_is_about_one_lemma():
    with pytest.raises(InputError, match="about one lemma"):
        judged(f"{BEST}\n{BEST.replace('own', 'other')}", {"example": {}}, "counterexample")
