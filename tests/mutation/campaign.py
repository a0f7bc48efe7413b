"""Which tests run against which mutant, and the saved state that lets a campaign resume."""

import gc
import inspect
import json
import time
from collections import defaultdict
from functools import cache
from hashlib import sha256
from itertools import accumulate

from hypothesis import given
from hypothesis.strategies import booleans

from tests.mutation.children import CRASHED, TIMED_OUT, Inconclusive, allow, forked, passes, with_tests
from tests.mutation.mutants import KERNEL, ROOT

OWN = "tests/kernel"
SUBJECTS = {
    "algorithms": "exchange large_exchanges epochs exp4 oracle_calls",
    "api": "api set_function",
    "cli": "faults",
    "instances": "readers",
    "lemmas": "guards reading command library faults",
    "lemmas/claims": "claims claims_with_sets claims_with_hypotheses claims_as_lemmas",
    "lemmas/printing": "text",
    "paper": "walk runs round real_learner census tightness replay counted_calls",
    "report": "report summaries",
}
PATHS = [ROOT / OWN]
PATHS += [
    ROOT / "tests" / folder / f"test_{each}.py"
    for folder, names in SUBJECTS.items()
    for each in names.split()
]
RELEASED = "test_a_released_certificate_is_accepted"
LEFT_OUT = ("z3", "dask", "fuzzed", "9_element", "interrupted", "killed_worker")
SLOWEST_TEST = 1
QUICK = 0.05
BATCH = 50


def _digest(text):
    return sha256(text.encode()).hexdigest()[:10]


class Journal(dict):
    """A dictionary that survives an interruption."""

    def __init__(self, path):
        lines = path.read_text().split("\n")[:-1] if path.exists() else []
        super().__init__(map(json.loads, lines))
        path.write_text("".join(f"{line}\n" for line in lines))
        self.path = path

    def save(self, key, value):
        self[key] = value
        with self.path.open("a") as file:
            file.write(json.dumps([key, value]) + "\n")


class Campaign:
    def __init__(self, kernel, items, state, jobs):
        self.kernel, self.jobs, self.plans = kernel, jobs, {}
        folder = state / _digest("".join(path.read_text() for path in sorted(KERNEL.rglob("*.py"))))
        folder.mkdir(parents=True, exist_ok=True)
        self.recorded, self.results = Journal(folder / "tests.jsonl"), Journal(folder / "mutants.jsonl")
        # A test is known by its name and source, so that an edited test counts as a new one.
        source = cache(inspect.getsource)
        self.items = {
            _digest(name + source(item.function)): item
            for name, item in items.items()
            if "browser" not in item.fixturenames and not any(word in item.originalname for word in LEFT_OUT)
        }
        self.cost, self.reaching, self.killers = {}, defaultdict(list), defaultdict(set)
        kernel.find_caches()
        # The first test under Hypothesis scans every module. The children should inherit that.
        given(booleans())(lambda _: None)()
        gc.freeze()

    def _observe(self, test):
        lines = self.kernel.record_lines()
        allow(SLOWEST_TEST * (4 if self._own(test) else 1))
        start = time.process_time()
        return passes(self.items[test]) and [time.process_time() - start, sorted(lines)]

    def _own(self, test):
        return self.items[test].nodeid.startswith(OWN)

    def record(self):
        """Notes what each test reaches. Returns the tests that fail, are slow or start a process."""
        new = [t for t in self.items if t not in self.recorded or (self._own(t) and not self._usable(t))]
        for test, answer in forked(self._observe, new, self.jobs, BATCH):
            self.recorded.save(test, answer)
        for test in sorted(filter(self._usable, self.items), key=lambda test: self.recorded[test][0]):
            self.cost[test], lines = self.recorded[test]
            for place in {*lines, *(line.split(":")[0] for line in lines)}:
                self.reaching[place].append(test)
        return [item.nodeid for test, item in self.items.items() if test not in self.cost]

    def _usable(self, test):
        return isinstance(self.recorded[test], list)

    def _plan(self, mutant, budget):
        if self.kernel.needs_import(mutant):
            place = mutant.file if mutant.file in self.reaching else None
        else:
            place = f"{mutant.file}:{mutant.line}"
        if (place, budget) not in self.plans:
            self.plans[place, budget] = self._chosen(self.reaching[place] if place else self.cost, budget)
        return self.plans[place, budget]

    def _chosen(self, reaching, budget):
        """The kernel's own tests, the released certificates and the rest get a budget each."""
        spent, groups = defaultdict(float), ([], [], [])
        for test in reaching:
            # Functions take turns, so that many cheap cases of one do not crowd out the others.
            function = self.items[test].originalname
            spent[function] += self.cost[test]
            groups[1 if function == RELEASED else 0 if self._own(test) else 2].append((spent[function], test))
        chosen = []
        for group in groups:
            tests = [test for _, test in sorted(group)]
            totals = accumulate(self.cost[test] for test in tests)
            chosen += tests[: max(1, sum(total <= budget for total in totals))]
        return chosen

    def _first_failure(self, plan, items):
        for test, following in zip(plan, [*plan[1:], None], strict=False):
            allow(1 + 4 * self.cost[test])
            if not passes(items[test], items.get(following)):
                return test
        return None

    def _swapped(self, task):
        mutant, plan = task
        likely = self.killers[mutant.file, mutant.function]
        self.kernel.swap_in(mutant)
        killer = self._first_failure(sorted(plan, key=lambda test: test not in likely), self.items)
        self.kernel.restore()
        if killer:
            if self._first_failure([killer], self.items):
                raise Inconclusive("the test fails without the mutant too")
            if self.cost[killer] < QUICK:
                likely.add(killer)
        return killer

    def _imported(self, task):
        mutant, plan = task
        allow(20)
        self.kernel.import_anew(mutant)
        names = {test: self.items[test].nodeid for test in plan}
        for file in dict.fromkeys(name.split("::")[0] for name in names.values()):
            part = [test for test in plan if names[test].startswith(file)]
            allow(20)
            killer = with_tests(
                [ROOT / file],
                lambda found, part=part: self._first_failure(part, {t: found[names[t]] for t in part}),
            )
            if killer:
                return killer
        return None

    def _tasks(self, mutants, budget):
        for mutant in mutants:
            tried = self.results.get(mutant.key, (None, []))[1]
            done = set(tried)
            if plan := [test for test in self._plan(mutant, budget) if test not in done]:
                yield mutant, plan
            else:
                self.results.save(mutant.key, [None, tried])

    def settled(self, mutant):
        """Whether there is a result that does not rest on a test that has since changed."""
        killer, _ = self.results.get(mutant.key, ("", []))
        return killer in (None, TIMED_OUT, CRASHED) or killer in self.cost

    def killer(self, mutant):
        return self.results[mutant.key][0]

    def run(self, mutants, budget):
        for fresh, work, size in ((False, self._swapped, BATCH), (True, self._imported, 1)):
            tasks = list(self._tasks([m for m in mutants if self.kernel.needs_import(m) == fresh], budget))
            for (mutant, plan), killer in forked(work, tasks, self.jobs, size):
                tried = self.results.get(mutant.key, (None, []))[1]
                self.results.save(mutant.key, [killer, tried if killer else tried + plan])
