"""Claims on many elements: generated rows, the whole program, and the exact solver under both."""

import random

import pytest
from flint import fmpq, fmpq_mat

import verify
from tests.benchmarks.claims import INGLETON, NAMES, sum_of_gaps, tangled_sums
from tests.support import admissible
from verify.kernel.objects.forms import Form
from verify.kernel.objects.functions import HYPOTHESES
from verify.lemmas.claims import cone, multiplier_search
from verify.lemmas.claims.covers import Covers
from verify.lemmas.linear.elimination import Factored


def test_sparse_elimination_agrees_with_flint():
    draw, singular = random.Random(1), 0
    for _ in range(200):
        size = draw.randint(1, 9)
        dense = fmpq_mat([[draw.choice([0, 0, 0, 1, -1, 2]) for _ in range(size)] for _ in range(size)])
        columns = [{row: dense[row, at] for row in range(size)} for at in range(size)]
        right = [fmpq(draw.randint(-3, 3)) for _ in range(size)]
        if dense.det() == 0:
            singular += 1
            with pytest.raises(ZeroDivisionError):
                Factored(columns)
            continue
        matrix, side = Factored(columns), fmpq_mat(size, 1, right)
        assert matrix.solve(right) == dense.solve(side).entries()
        assert matrix.solve_transposed(right) == dense.transpose().solve(side).entries()
    assert 20 < singular < 150


@pytest.fixture
def never_the_whole_program(monkeypatch):
    monkeypatch.setattr(cone.Cone, "_whole", property(lambda _: pytest.fail("the whole program was built")))


def test_sums_of_gaps_on_12_elements_need_few_rows(never_the_whole_program):
    assert verify.claim(next(tangled_sums(12))[0])
    assert verify.claim(f"{sum_of_gaps(12, 30, 1, ['t', '(1 - t)', '1e-20', '2'])} >= 0")


def test_a_memoryless_channel_on_12_variables(never_the_whole_program):
    inputs, outputs = (",".join(f"{letter}{at}" for at in range(6)) for letter in "XY")
    text = f"I({inputs};{outputs}) <= " + " + ".join(f"I(X{at};Y{at})" for at in range(6))
    memoryless = f"H({outputs}|{inputs}) = " + " + ".join(f"H(Y{at}|X{at})" for at in range(6))
    assert verify.claim(text, given=memoryless)


@pytest.mark.parametrize(
    "text", ["I(a;l) <= I(f;g)", "2I(a;l) <= I(b;c) + I(d;j)", "I(a;l) + I(c;j) >= I(a;j) + I(c;l)", "l/g/b"]
)
def test_consequences_of_a_chain_of_12_need_few_rows(never_the_whole_program, text):
    assert verify.claim(text, given="/".join(NAMES)).proof.count("\n") < 120


@pytest.mark.parametrize("unit", [1, 10**30])
def test_all_covers_at_once_agree_with_their_definition(unit):
    draw = random.Random(3)

    def at(terms, T):
        return sum(c for S, c in terms.items() if S == -1 or S & T)

    for _ in range(30):
        goal, given = (
            {S: fmpq(unit * draw.randint(-2, 2), draw.randint(1, 2)) for S in draw.sample(range(-1, 16), 4)}
            for _ in range(2)
        )
        covers = Covers(4, [Form(((0, S), c) for S, c in given.items())])
        allowed = [T for T in range(16) if at(given, T) >= 0]
        assert covers.refuting(goal) == [T for T in allowed if at(goal, T) < 0]
        tight = [T for T in allowed if at(goal, T) == 0]
        assert list(covers.sum_of_tight(goal)) == [sum(bool(S & T) for T in tight) for S in range(16)]


def test_a_false_claim_on_a_chain_of_12_has_a_plain_counterexample(never_the_whole_program):
    result = verify.claim("I(c;g) <= I(b;i)", given="/".join(NAMES))
    assert set(result.counterexample["values"]) == {0, 1}


def test_the_whole_program_refutes_on_9_elements():
    found = verify.claim(f"{INGLETON} + ({sum_of_gaps(9, 20, 1)})/10000 >= 0").counterexample
    assert len(found["values"]) == 512


def test_generated_rows_agree_with_the_whole_program(monkeypatch):
    monkeypatch.setattr(multiplier_search, "telescope", lambda *_: None)
    monkeypatch.setattr(multiplier_search, "simple_counterexample", lambda *_: None)
    monkeypatch.setattr(Covers, "refuting", lambda *_: [])
    draw, verdicts = random.Random(2), []
    for seed in range(24):
        assumed = HYPOTHESES if seed % 2 else draw.sample(HYPOTHESES, 3)
        extra = draw.choice(["0", "f(a,b | c)", "t*f(d) - t", "f(a)/9", "1e-20*f(e | a)", "-1e-20*f(e | a)"])
        text, both = f"{sum_of_gaps(6, 5, seed)} + 0*f(a,b,c,d,e,f) + {extra} >= 0", []
        for few_orbits in (0, 100):
            monkeypatch.setattr(cone, "_FEW_ORBITS", few_orbits)
            both.append(verify.claim(text, assumed))
        assert both[0].verdict == both[1].verdict != "undecided"
        assert both[0] or admissible(both[0].counterexample["values"], assumed)
        verdicts.append(both[0].verdict)
    assert 4 < verdicts.count("holds") < 21
