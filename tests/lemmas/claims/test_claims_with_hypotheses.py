"""`--given`, marginals, and the language of the provers for entropies."""

import random
from fractions import Fraction
from itertools import combinations, product
from math import log2

import pytest
import z3

import verify
from tests.kernel.forging import REJECTED, verdict
from tests.support import admissible, members
from verify.kernel.errors import InputError
from verify.kernel.lemmas.claims.language import parse_claim
from verify.kernel.objects.functions import HYPOTHESES


@pytest.mark.parametrize(
    ("text", "given"),
    [
        ("I(X;Y|Z) <= I(X;Y)", "H(Z) = 0"),
        ("I(X;Y|Z)<= I(X;Y)", "X/Y/Z"),
        ("I(X;W) <= I(Y;Z)", "X -> Y -> Z -> W"),
        ("I(X & W | Y) / 2 <= H(X | Z)", "markov(X+W, Y, Z)"),
        ("X/Y/W", "X/Y/Z,W"),
        ("Z/Y/X", "X / Y / Z"),
        ("I(X;Y|Z) = 0", "X.Y.Z"),
        ("X1.X2", "indep(X1, X2, X3)"),
        ("H(X) <= H(Y,Z)", "X:Y,Z"),
        ("H(key) >= H(msg)", ["msg : key, cipher", "I(msg:cipher) = 0"]),
        ("I(X;Y;Z) = I(X;Y) - I(X;Y|Z)", []),
        ("I(X;X) + I(X,Y;Y,Z|Y) = H(X,X) + I(X;Z|Y)", []),
        ("0.5H(X) + 1/2 H(Y) >= .5 H(X,Y)", []),
        ("2(H(X) + H(Y)) >= 4I(X;Y)", []),
        ("I(X+Y & Z) >= I(X & Z)", []),
        ("I(t;f|F) + H(I|H) + H(G,dF) >= 0", []),
        ("H(XY) >= H(XY|Z)", []),
        ("H(A) = H(C)", "H(A)=H(B)/H(B)=H(C)"),
        ("I(A;C) + H(D|B) <= I(A;B)/1", "A->B->C / D:B"),
        ("H(A) <= H(C)/4", "H(A) <= H(B)/2 / H(B) <= 1/2 H(C)"),
        ("(I(X & Z) <= H(W))", "markov(X, Y, Z) & (H(Y+X | W) == 0)"),
        ("H(X) <= H(Z)", "((H(X) <= H(Y)) & (H(Y) <= H(Z)))"),
        ("I(X;Y|Z,W) = 0", "indep(X, Y).conditioned(Z+W)"),
        ("I(X;Z|Y,W) = 0", "markov(X, Y, Z).conditioned(W)"),
        ("[a;b;c;d] = I(a;b|c) + I(a;b|d) + I(c;d) - I(a;b)", []),
        ("[a;b;c;d] + I(a;b|c) + I(a;c|b) + I(b;c|a) >= 0", "I(a;b) = 0"),
        ("2[a,e;b;c;d] >= 0", "a,e.b"),
        ("f(a,b | c) == f(a,b,c) - f(c)", []),
    ],
)
def test_what_users_of_other_provers_type_is_proved(text, given):
    assert verify.claim(text, given=given)
    assert not given or verify.claim(text).verdict == "refuted"


def test_the_measures_are_those_of_a_distribution():
    draw = random.Random(1)
    weights = {outcome: draw.random() for outcome in product((0, 1), repeat=3)}
    law = {outcome: weight / sum(weights.values()) for outcome, weight in weights.items()}

    def p(outcome, *places):
        return sum(q for other, q in law.items() if all(other[u] == outcome[u] for u in places))

    def mean_log(ratio):
        return sum(q * log2(ratio(o)) for o, q in law.items())

    entropy = [-mean_log(lambda o: p(o, *members(S))) for S in range(8)]  # noqa: B023
    mutual = mean_log(lambda o: p(o, 0, 1) / p(o, 0) / p(o, 1))
    conditional = mean_log(lambda o: p(o, 0, 1, 2) * p(o, 2) / p(o, 0, 2) / p(o, 1, 2))
    for term, value in {
        "H(X,Y|Z)": mean_log(lambda o: p(o, 2) / p(o, 0, 1, 2)),
        "I(X;Y)": mutual,
        "I(X;Y|Z)": conditional,
        "I(X;Y;Z)": mutual - conditional,
    }.items():
        terms = parse_claim(f"0*H(X,Y,Z) + {term} >= 0").relation.left.terms
        assert sum(int(c) * entropy[S] for (_, S), c in terms.items()) == pytest.approx(value)


def test_an_entropy_is_bounded_only_on_request():
    assert verify.claim("f(X) <= 1") and verify.claim("H(X) <= 1", HYPOTHESES)
    for text, given in (("H(X) <= 1", ()), ("I(X;Y) <= 1", ()), ("f(X) <= 1", "H(Y) = 0")):
        assert "a polymatroid that may not be entropic" in verify.claim(text, given=given).scope
    assert "polymatroid" not in verify.claim("H(X) <= 1", "submodular").scope
    assert "entropic" not in verify.claim("I(i,j | i) + f(H) <= 0").scope


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["H(XY) <= H(X) + H(Y)"], "write X,Y"),
        (["I(A;ZY) >= I(A;Y)"], "write Z,Y"),
        (["H(x1x2) >= H(x1) + H(x2)"], "write x1,x2"),
        (["H(X+Y) >= H(X)"], "expected ','"),
        (["I(X;;Y|Z) <= I(X;Y)"], "each with a name"),
        (["I(X;Y|Z;W) >= 0"], "expected ','"),
        (["I(a;b;c;d;e;g;h;i;j) >= 0"], "from 2 to 8 parts"),
        (["1/2(3) >= 0"], "expected * or /"),
        (["H(X) H(Y) >= 0"], "linear"),
        (["X/Y"], "Markov chain"),
        (["X:Y:Z"], "two parts"),
        *(
            (["H(X) <= H(Y)", "--given", f"{call}({inner})"], "expected names with commas between")
            for call in ("indep", "markov")
            for inner in ("X:Y", "X/Y/Z", "X->Y->Z", "X.Y", "X,Y/Z", "X,Y.Z", "X,Y|Z", "X,,Y", "")
        ),
        (["indep(X+Y)"], "two parts or more"),
        (["indep(X,Y).conditioned()"], "expected names"),
        (["(I(X&Y) == 0).conditioned(Z)"], "put the condition in each term"),
        (["markov(X, (Y, W), Z)"], "markov(X, Y+W, Z)"),
        (["I(A;B) >= I(A;C) / A->B->C"], "pass hypotheses with --given"),
        (["markov(X,Y,Z) >> (I(X&Y) >= I(X&Z))"], "a --given of its own"),
        (["H(X) >= 0", "--given", "H(X) <= 1/2 H(Y) <= H(Z)"], "a --given of its own"),
        (["H(X) >= 0", "--given", "X - Y - Z"], "X->Y->Z"),
        (["[a,b,c,d] >= 0"], "[a;b;c;d]"),
        (["f(X) >= 0", "--given", "XY/Y/Z"], "write X,Y"),
        (["f(a) >= 0", "--given", "f(a) <= t"], "depends on t"),
        (["f(a) >= 0", "--given", "F(a) <= 1"], "depends on t"),
        (["f(a) >= 0", "--given", "f(a) < 1"], "given, column 6"),
        (["f(a) >= 0", "--given", "f(a) >= 2"], "no bounded f satisfies f(a) >= 2"),
        (["f(a) >= 0", "--given", "0 = 1"], "no f satisfies 0 = 1"),
        (
            ["H(X) <= 0", "--given", "H(Y) >= 2", "--given", "H(Z) = 0", "--given", "H(Y,Z) <= 1"],
            "H(Y) >= 2 and H(Y,Z) <= 1",
        ),
        (["F(A) >= t*f(A)", "--sets", "A", "--given", "f(A) >= 2"], "no bounded f satisfies"),
    ],
)
def test_a_refusal_names_its_cause(cli, tmp_path, arguments, message):
    run = cli("claim", *arguments)
    assert run.code == 2 and message in run.err and not list(tmp_path.rglob("*.json"))


@pytest.mark.parametrize(
    ("shorthand", "follows"),
    [
        ("a/b/c", "f(c|b) = f(c|a,b)"),
        ("a,b -> b -> c,c", "f(c|b) = f(c|a,b)"),
        ("markov(a, b, c).conditioned(d)", "f(c|b,d) = f(c|a,b,d)"),
        ("a.b", "f(a|b) = f(a)"),
        ("indep(a, b) & indep(a+b, c)", "f(a,b,c) = f(a) + f(b) + f(c)"),
        ("a:b", "f(a,b) = f(b)"),
        ("[a;b;c;d] = 0", "f(a,b)+f(a,c)+f(a,d)+f(b,c)+f(b,d) = f(a)+f(b)+f(c,d)+f(a,b,c)+f(a,b,d)"),
    ],
)
def test_a_shorthand_leaves_the_hypotheses_on_f_alone(shorthand, follows):
    assert verify.claim("f(a) <= 1", given=shorthand) and verify.claim(follows, given=shorthand)
    assert not verify.claim(follows) and not verify.claim("H(a) <= 1", given=shorthand)
    assert "entropic" not in verify.claim("f(e) <= 1/2", given=shorthand).scope


def test_a_refuted_claim_reaches_no_further_than_its_counterexample():
    assert verify.claim("f(a) <= 0").reach == "1 counterexample (proved)"
    assert verify.claim("F(A) <= 2*t*f(A)", sets="A").reach == "1 counterexample (proved)"


def test_hypotheses_that_only_zero_meets_are_reported():
    only_zero = verify.claim("H(X) = 2 H(Y)", given=["X.Y", "X:Y", "Y:X"])
    assert only_zero.figures["only_zero"] and "f = 0 is the only function" in only_zero.scope
    assert not verify.claim("H(X) = 0", given=["X.Y", "X:Y"]).figures["only_zero"]


@pytest.mark.parametrize("number", ["1e-400", "1e400", "0.123456789123456789"])
def test_hypotheses_may_have_any_numbers(number):
    assert verify.claim(f"H(X) <= {number}*H(Y,Z)", given=f"H(X) = {number}*H(Y)").verdict != "refuted"
    assert verify.claim("H(X) <= H(Y,Z)", given=f"{number}*H(X) = {number}*H(Y)")


def test_a_set_may_have_to_be_nonempty():
    found = verify.claim("H(A) <= H(b)", sets="A", given="H(A) >= 3").counterexample
    assert found["sizes"] == {"A": 1} and found["values"][1] >= 3


def test_random_claims_under_hypotheses_agree_with_z3():
    draw, answers = random.Random(3), []
    f, pairs = z3.Reals(" ".join(f"f{S}" for S in range(8))), list(combinations(range(8), 2))
    rules = {
        "normalized": [f[0] == 0],
        "monotone": [f[S] <= f[T] for S, T in pairs if S & T == S],
        "submodular": [f[S] + f[T] >= f[S | T] + f[S & T] for S, T in pairs],
        "bounded": [z3.And(value >= 0, value <= 1) for value in f],
    }

    def relation():
        terms, sense = (
            {S: draw.randint(-2, 2) for S in draw.sample(range(8), 3)},
            draw.choice([">=", ">=", "=="]),
        )
        side = Fraction(draw.randint(-1, 1))
        text = " + ".join(f"{c}*f({','.join('abc'[u] for u in members(S))})" for S, c in terms.items())

        def at(values):
            total = sum(c * values[S] for S, c in terms.items())
            return total >= int(side) if sense == ">=" else total == int(side)

        return f"0*f(a,b,c) + {text} {sense} {side}", at

    for _ in range(120):
        (text, goal), *given = (relation() for _ in range(3))
        assumed, solver = draw.sample(HYPOTHESES, draw.choice([2, 3, 4])), z3.Solver()
        solver.add(*(rule for name in assumed for rule in rules[name]), *(at(f) for _, at in given))
        expected = "refuted" if solver.check(z3.Not(goal(f))) == z3.sat else "holds"
        answers.append(expected if solver.check() == z3.sat else "vacuous")
        if answers[-1] == "vacuous":
            with pytest.raises(InputError, match="f satisfies"):
                verify.claim(text, assumed, given=[each for each, _ in given])
            continue
        result = verify.claim(text, assumed, given=[each for each, _ in given])
        assert result.verdict == expected
        if found := result.counterexample:
            values = found["values"]
            assert admissible(values, assumed) and all(at(values) for _, at in given) and not goal(values)
    assert min(map(answers.count, ("holds", "refuted", "vacuous"))) > 5


def _judged(text, given, **witness):
    instance = {"claim": text, "assume": list(HYPOTHESES), "sets": [], "given": given}
    return verdict("claim", "conditional", instance, witness)


def test_a_proof_under_hypotheses_needs_a_table_that_meets_them():
    proofs = [[[["given", 0, [], ["1"]]]]]
    assert _judged("f(a) >= 1", ["f(a) >= 1"], proofs=proofs, values=[0, 1]) == "holds"
    assert _judged("f(a) >= 1", ["f(a) >= 1"], proofs=proofs) == REJECTED
    for values in ([0, "1/2"], [0, 2], [1, 1], [0], [0, 1, 1, 1]):
        assert _judged("f(a) >= 1", ["f(a) >= 1"], proofs=proofs, values=values) == REJECTED
    assert _judged("0 >= 0", [], proofs=[[[]]], values=[0]) == REJECTED


@pytest.mark.parametrize("row", [[0, [], ["-1"]], [1, [], ["1"]], [-1, [], ["-1"]], [[0], [], ["1"]]])
def test_an_inequality_is_given_in_one_direction(row):
    assert _judged("f(a) <= 1/2", ["f(a) >= 1/2"], proofs=[[[["given", *row]]]], values=[0, 1]) == REJECTED


def test_a_row_is_given_only_where_there_are_hypotheses():
    witness = {"proofs": [[[["given", 0, [], ["0"]]]]]}
    assert verdict("claim", "proved", {"claim": "0 >= 0", "assume": []}, witness) == REJECTED
    added = [[[["given", 0, [0], ["1"]]]]]
    assert _judged("f(a) >= 1", ["f(a) >= 1"], proofs=added, values=[0, 1]) == REJECTED


def test_a_counterexample_must_meet_the_hypotheses():
    for given, expected in (("f(a) >= 1/2", "refuted"), ("f(a) = 1/2", REJECTED), ("f(a) <= 1/2", REJECTED)):
        found = {"t": 0, "values": [0, 1]}
        assert _judged("f(a) <= 0", ["0 >= 0", given], goal=0, counterexample=found) == expected
