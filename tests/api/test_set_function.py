"""SetFunction, against the paper's definitions written out with sympy."""

import pickle
from fractions import Fraction
from itertools import product
from math import prod

import networkx as nx
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import verify
from verify import strategies
from verify.kernel import limits

t, xs = sympy.Symbol("t"), sympy.symbols("x:12")
BUDGET = {"type": "budget", "weights": ["1/2", "1/3", "2/3", "1/4", "1/5", "1/6"]}


def extension(f, x):
    return sum(
        f([u for u, bit in enumerate(bits) if bit])
        * prod(p if b else 1 - p for p, b in zip(x, bits, strict=True))
        for bits in product((0, 1), repeat=len(x))
    )


def on(A, n, tau):
    return [tau if u in A else 0 for u in range(n)]


@settings(max_examples=15)
@given(strategies.matroids(4), st.data())
def test_every_definition_is_the_papers(matroid, data):
    f, n, bases = data.draw(strategies.functions(matroid)), matroid.n, st.sampled_from(matroid.bases())
    A, O, x = data.draw(bases), data.draw(bases), data.draw(strategies.points(matroid, positive=True))
    F, tau, Q = sympy.expand(extension(f, xs[:n])), Fraction(2, 7), verify.balanced_exchange(matroid, A, x)

    def slope(u, S):
        return F.diff(xs[u]).subs(dict(zip(xs, on(S, n, t), strict=False)))

    def same(ours, theirs):
        exact = ours(tau)
        assert type(exact) is Fraction and exact == sympy.sympify(theirs).subs(t, tau)
        assert ours(t) == sympy.expand(theirs)

    assert f.F(xs[:n]) == F and f.F(x) == extension(f, x)
    assert all(f.dF(xs[:n], u) == F.diff(xs[u]) for u in range(n))
    for i, j in Q:
        rest = set(A) - {i}
        same(lambda s, i=i, j=j: f.I(A, s, i, j), slope(j, rest))
        same(lambda s, i=i, j=j: f.G(A, s, i, j), slope(j, rest) - slope(i, rest))
    same(lambda s: f.zeta(A, s, O), (sum(slope(o, A) for o in O) - sum(slope(a, A) for a in A)) / len(A))
    for u in range(n):
        mean = sum(q / x[j] * slope(j, set(A) - {i}) for (i, j), q in Q.items() if j == u)
        same(lambda s, u=u: f.loss(A, s, x, Q)[u], 1 - mean)


def test_symbols_numbers_and_formulas_mix():
    f, (a, b) = verify.SetFunction(BUDGET, 6), xs[:2]
    x = [a, "1/3", a * b, 1 - t, 1, 0]
    assert f.F(x) == sympy.expand(extension(f, list(map(sympy.sympify, x))))
    assert f.G([0, 1], 1 - t**2, 0, 2) == f.G([0, 1], t, 0, 2).subs(t, 1 - t**2).expand()
    line = verify.SetFunction({"type": "modular", "weights": ["1/2", "1/4"]}, 2)
    assert line.loss([0], t, [a, 1 - a], {(0, 0): a, (0, 1): 1 - a}) == [Fraction(1, 2), Fraction(3, 4)]
    Q = {(0, 0): 1 - a, (0, 2): a, (1, 1): 1 - b, (1, 2): b}
    f = verify.SetFunction({"type": "budget", "weights": BUDGET["weights"][:3]}, 3)
    mean = (a * f.I([0, 1], t, 0, 2) + b * f.I([0, 1], t, 1, 2)) / (a + b)
    assert sympy.cancel(f.loss([0, 1], t, [1 - a, 1 - b, a + b], Q)[2] - (1 - mean)) == 0


def test_a_large_ground_set_costs_only_what_is_uncertain():
    f = verify.SetFunction({"type": "coverage", "covers": [["item"]] * 100}, 100)
    assert f.F([t] * 60 + [0] * 40) == sympy.expand(1 - (1 - t) ** 60)
    lazy = verify.SetFunction(lambda S: Fraction(min(len(S), 2), 2), 1000)
    assert lazy.I([5, 500, 999], t, 5, 7) == (1 - t**2) / 2
    for x in ([Fraction(1, u + 2) for u in range(100)], [*xs, *[0] * 88]):
        with pytest.raises(verify.InputError, match="past the limit"):
            f.F(x)


def test_the_limit_on_work_is_for_one_call(monkeypatch):
    monkeypatch.setattr(limits, "WORK", 50)
    f = verify.SetFunction({"type": "budget", "weights": ["1/9"] * 60}, 60)
    assert {f.I([0, 1], "1/2", 0, j) for j in range(2, 60)} == {Fraction(1, 9)}
    with pytest.raises(verify.InputError, match="steps of work"):
        f.I(range(8), "1/2", 0, 9)


def test_a_function_on_a_matroid_by_label():
    a, b, c = (roads := verify.Matroid(nx.cycle_graph("abc"), by_label=True)).elements
    f = verify.SetFunction(lambda S: Fraction(len({end for edge in S for end in edge}), 3), roads)
    x = dict.fromkeys((c, b, a), Fraction(2, 3))
    assert (f([a]), f.f([a, b]), f.dF({a: t, b: 0, c: 1}, b)) == (Fraction(2, 3), 1, (1 - t) / 3)
    assert f.loss([a, b], t, x, verify.balanced_exchange(roads, [a, b], x)) == dict.fromkeys(x, (1 + t) / 3)
    assert pickle.loads(pickle.dumps(f)).I([a, b], 1, a, c) == Fraction(1, 3)
    assert verify.lemma("3.2", roads.delete([a]), function=f).grade == "exact"


def test_a_hypothesis_on_f_is_tested_unless_it_is_dropped():
    with pytest.raises(verify.InputError, match=r"not submodular.*`assume`"):
        verify.SetFunction(lambda S: Fraction(len(S) ** 2, 9), 3)
    f = verify.SetFunction(lambda S: len(S) ** 2, 3, assume="normalized,monotone")
    assert f.G([0, 1], t, 0, 2) - f.dF([t, t, 0], 2) + f.dF([t, t, 0], 0) == -2 * t
    with pytest.raises(verify.InputError, match="not within"):
        verify.lemma("3.2", "U(2,3)", function=f)


FREE, ON_K4 = verify.SetFunction(BUDGET, 6), verify.SetFunction(BUDGET, "K4")
STAR, HALVES = [0, 1, 2], [Fraction(1, 2)] * 6
BALANCED = verify.balanced_exchange("K4", STAR, HALVES)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: FREE.G([0, 1], t, 2, 3), "i must be in A"),
        (lambda: FREE.I([0, 1], t, 0, 1), "j must be i or outside A"),
        (lambda: FREE.G([0, 1], t, 0, 6), "outside the limits"),
        (lambda: ON_K4.G([0, 1, 3], t, 0, 2), "not a base"),
        (lambda: ON_K4.G(STAR, t, 2, 3), "no feasible exchange"),
        (lambda: ON_K4.zeta(STAR, t, [0, 1, 3]), "O: .* not a base"),
        (lambda: FREE.zeta([0, 1], t, [2]), "differ in size"),
        (lambda: FREE.zeta([], t, []), "not empty"),
        (lambda: FREE.G([0], 2, 0, 1), r"outside \[0,1\]"),
        (lambda: FREE.G([0], 0.5, 0, 1), "not an exact number"),
        (lambda: FREE.G([0], 0.5 * t, 0, 1), "not exact"),
        (lambda: FREE.G([0], t > 0, 0, 1), "does not stand for a number"),
        (lambda: FREE.G([0], "t", 0, 1), r"sympy.Symbol.*matroid-verify\[sympy\]"),
        (lambda: FREE.F([t]), "expected 6 entries"),
        (lambda: FREE.F({0, 1, 2, 3, 4, 5}), "a set has none"),
        (lambda: FREE.loss(STAR, t, [1, 1, 1, 0, 0, 0], {(u, u): 1 for u in STAR}), "positive coordinates"),
        (lambda: FREE.loss(STAR, t, HALVES, {**BALANCED, (0, 0): "1/4"}), "row of 0 adds up to 3/4"),
        (lambda: FREE.loss(STAR, t, [t, *HALVES[1:]], BALANCED), "column of 0 adds up to 1/2, not t"),
        (lambda: ON_K4.loss(STAR, t, HALVES, {(2, 3): 1}), "Q: .* no feasible exchange"),
        (
            lambda: ON_K4.loss(STAR, t, ["5/6", "5/6", "1/6", "5/6", "1/6", "1/6"], BALANCED),
            r"outside P\(M\)",
        ),
        (lambda: verify.SetFunction(lambda S: len(S) / 2, 2), "not an exact number"),
        (lambda: verify.SetFunction("K4", 6), "does not describe f"),
        (lambda: verify.SetFunction(BUDGET, None), "an integer or a matroid"),
    ],
)
def test_a_broken_hypothesis_is_named(call, message):
    with pytest.raises(verify.InputError, match=message):
        call()
