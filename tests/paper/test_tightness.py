"""The built-in cases are near enough to the truth that a wrong constant or a wrong walk is refuted."""

from itertools import product

import pytest
from flint import fmpq

from tests.kernel.forging import spoil, verdict
from tests.support import fraction, issued, stored
from verify.kernel.methods import counts
from verify.kernel.methods.mirror import Descent
from verify.kernel.objects.rules import Rule
from verify.kernel.statements import walk
from verify.paper.index import STATEMENTS


def rechecked(name):
    document = stored(name)
    del document["witness"]["result"]
    return verdict(*(document[key] for key in ("statement", "method", "instance", "witness")))


def share(name, part, whole):
    """One figure of a certificate over another."""
    figures = stored(name)["witness"]["result"]
    return fraction(figures[part]["lower"]) / fraction(figures[whole]["lower"])


def test_every_inequality_says_how_tight_it_is():
    unequal = [s for s in STATEMENTS if any(sign in s.formula for sign in (r"\le ", r"\ge ", "at most"))]
    assert len(unequal) > 12 and [s.id for s in unequal if not s.tightness] == []


@pytest.mark.parametrize(("first", "second"), [(1, fmpq(3, 4)), (fmpq(9, 10), 1), (1, fmpq(1, 2))])
def test_lemma_5_8_fails_with_a_smaller_term(monkeypatch, first, second):
    assert rechecked("5.8/enclosed-U16-in-turn") == "holds"

    def smaller(side):
        return side._replace(shared=side.shared * second, term=lambda j, u: side.term(j, u) * first)

    spoil(monkeypatch, Descent, "right", smaller)
    assert rechecked("5.8/enclosed-U16-in-turn") == "refuted"


def test_a_quarter_of_eta_fails_on_ten_elements_with_unit_losses_in_turn(monkeypatch):
    losses = [[int(u == t % 10) for u in range(10)] for t in range(1500)]
    data = {"matroid": "U(1,10)", "delta": "1/100", "eta": "1/2", "losses": losses}
    spoil(monkeypatch, Descent, "right", lambda side: side._replace(shared=side.shared / 2))
    assert issued("5.8", "enclosed", **data).verdict.verdict == "refuted"


def test_theorem_3_5_fails_with_a_smaller_deficit(monkeypatch):
    spoil(monkeypatch, walk.Walk, "deficits", lambda sums: [d * fmpq(99, 100) for d in sums])
    assert rechecked("3.5/enclosed-U12-stuck") == "refuted"


@pytest.mark.parametrize("name", ["3.5/enclosed-U12-brief", "gkss/enclosed-U12-brief"])
def test_the_walk_fails_a_larger_coefficient(monkeypatch, name):
    usual = walk.Walk.__init__

    def greedy(self, *arguments):
        usual(self, *arguments)
        self.coefficient *= fmpq(101, 100)

    monkeypatch.setattr(walk.Walk, "__init__", greedy)
    assert rechecked(name) == "refuted"


def test_the_other_stated_margins():
    assert share("5.9/enclosed-pairs", "slack", "divergence") < 0.01
    assert share("remark-1/enclosed-zero", "moment", "bound") > 0.99
    assert 0.49 < share("5.7/enclosed-zero-brief", "moment", "bound") < 0.5
    assert stored("4.3/exact-U14-inside")["witness"]["result"]["arcs"] == 4


WALKS = ["3.3/enclosed-K4-balanced", "5.6/enclosed-K4", "alg-poisson-base-walk/enclosed-K4-balanced"]


@pytest.mark.parametrize(("name", "route"), product(WALKS, ["forward", "counts"]))
def test_a_walk_that_never_moves_is_refuted_by_the_other_route(monkeypatch, name, route):
    if route == "forward":
        spoil(monkeypatch, Rule, "steps", lambda steps: [(a, a, chance) for a, _, chance in steps])
    else:
        usual = counts.marks

        def staying(rule, A, Q):
            return [(i, j, rule.position[A], chance) for i, j, _, chance in usual(rule, A, Q)]

        monkeypatch.setattr(counts, "marks", staying)
    assert rechecked(name) == "refuted"


def test_the_two_sides_of_lemma_3_3_average_over_the_exchanges_separately(monkeypatch):
    spoil(monkeypatch, walk, "marks", lambda marks: [(i, j, b, fmpq(1, len(marks))) for i, j, b, _ in marks])
    assert rechecked("3.3/enclosed-K4-balanced") == "refuted"
