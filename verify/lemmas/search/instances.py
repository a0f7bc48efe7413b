"""The search for small instances. For fixed sets, points and parameters, the best f is one linear program."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import highspy
import numpy as np
from flint import fmpq, fmpq_poly

from verify.kernel.errors import PastLimit, Rejected
from verify.kernel.lemmas.syntax import Lemma
from verify.kernel.numbers.reading import Json
from verify.lemmas.linear.highs import quiet_solver, solved
from verify.lemmas.search.cones import has_fine_numbers
from verify.lemmas.search.frames import Frame, Frames, Linear, property_forms, unknown_f

_NEWTON_STEPS = 20


class Screen:
    """Solves in floats, to choose the frames that are worth solving exactly."""

    def __init__(self, lemma: Lemma) -> None:
        self.lemma, self.solvers = lemma, dict[int, highspy.Highs]()

    @staticmethod
    def _dense(form: Linear, n: int) -> Any:
        row = np.zeros(2**n + 1)
        largest = max(map(abs, form.coeffs()), default=1)
        row[: form.length()] = [float(c / largest) for c in form.coeffs()]
        return row

    def _add(self, solver: highspy.Highs, forms: Iterable[Linear], n: int) -> None:
        for row in (self._dense(form, n) for form in forms):
            (places,) = row.nonzero()
            solver.addRow(0.0, highspy.kHighsInf, len(places), places.astype(np.int32), row[places])

    def least(self, n: int, constraints: Sequence[Linear], form: Linear) -> float | None:
        """The least value of the form, for an f between −1 and 1 and a constant between 0 and 1."""
        if n not in self.solvers:
            self.solvers[n] = quiet_solver()
            self.solvers[n].setOptionValue("presolve", "off")
            self.solvers[n].addVars(2**n + 1, np.array([0.0] + [-1.0] * 2**n), np.ones(2**n + 1))
            self._add(self.solvers[n], property_forms(self.lemma.assumed, n), n)
        solver = self.solvers[n]
        before = solver.getNumRow()
        self._add(solver, constraints, n)
        solver.changeColsCost(2**n + 1, np.arange(2**n + 1, dtype=np.int32), self._dense(form, n))
        least = solver.getInfo().objective_function_value if solved(solver) else None
        solver.deleteRows(len(constraints), np.arange(before, before + len(constraints), dtype=np.int32))
        return least


class Instances:
    def __init__(self, lemma: Lemma) -> None:
        self.lemma, self.fine = lemma, has_fine_numbers(lemma)
        self.frames, self.screen = Frames(lemma), Screen(lemma)
        self.posed: list[tuple[Frame, list[Linear], list[Linear], Linear]] = []
        self._tightened, self._sampled = 0, 0  # So many of the frames have been used for each purpose.
        self._example: Json | None = None

    def more(
        self, sizes: Iterable[int], most: int
    ) -> Iterator[tuple[Frame, list[Linear], list[Linear], Linear]]:
        """New frames, each with its hypotheses, its goals and what the best constant multiplies."""
        for frame in self.frames.draws(sizes, most):
            try:
                goals = frame.forms([self.lemma.show])
                slope = goals[0] - frame.forms([self.lemma.show], 1)[0] if self.lemma.best else fmpq_poly()
                self.posed.append((frame, frame.hypotheses(), goals, slope))
            except (PastLimit, Rejected):  # A point is outside the cube here.
                continue
            yield self.posed[-1]

    def _with_f(self, frame: Frame, constraints: Sequence[Linear], negative: Linear) -> Json | None:
        if not negative:
            return None
        least = self.screen.least(frame.n, constraints, negative)
        promising = least is not None and least < (1e-7 if self.fine and frame.n <= 5 else -1e-9)
        return frame.with_f(constraints, negative) if promising else None

    def counterexample(self, sizes: Iterable[int], most: int, best: fmpq | None = None) -> Json | None:
        """For a best constant that is not given, it is an instance on which none works."""
        for frame, hypotheses, goals, slope in self.more(sizes, most):
            level = [slope, -slope] * bool(slope and best is None)
            for goal in goals:
                if found := self._with_f(frame, [*hypotheses, *level], goal - slope * (best or 0)):
                    return found
        return None

    def tighter(self, lower: fmpq, upper: fmpq | None) -> Iterator[tuple[Json, fmpq]]:
        """Instances that allow less and less, each with its largest constant. The lemma holds at `lower`."""
        while self._tightened < len(self.posed) and upper != lower:
            frame, hypotheses, (goal,), slope = self.posed[self._tightened]
            self._tightened += 1
            for _ in range(_NEWTON_STEPS):
                aim = lower + 1000 if upper is None else upper
                if aim == lower or not (found := self._with_f(frame, hypotheses, goal - slope * aim)):
                    break
                upper = _at(goal, found) / _at(slope, found)
                yield found, upper

    def example(self) -> Json | None:
        """An instance that meets the hypotheses, with an f that is not constant if one is found."""
        while self._sampled < len(self.posed) and not varies(self._example):
            frame, hypotheses, _, _ = self.posed[self._sampled]
            self._sampled += 1
            f = unknown_f(frame.n)
            spread = sum(((value - f[0]) * (1 + S * S % 17) for S, value in enumerate(f)), fmpq_poly())
            forms = [-spread, spread, *[fmpq_poly([-1])] * (self._example is None)]
            self._example = next(
                filter(None, (self._with_f(frame, hypotheses, form) for form in forms)), self._example
            )
        return self._example


def varies(instance: Json | None) -> bool:
    return instance is not None and len(set(instance["values"])) > 1


def _at(form: Linear, instance: Json) -> fmpq:
    return sum((form[S + 1] * fmpq(value) for S, value in enumerate(instance["values"])), form[0])
