"""Mutates the learner's code. The judges are the checks of `verify paper` that run it, and no test."""

import ast
import os
import sys
import time
from collections import Counter
from importlib import import_module
from importlib.machinery import SourceFileLoader
from pathlib import Path

from tests.mutation.children import allow, forked
from tests.mutation.mutants import ROOT, all_mutants, applied
from tests.mutation.survivors import report
from verify.kernel.errors import InputError
from verify.paper.index import builtin_jobs, entry_of, expected_verdict
from verify.paper.suites.certifying import certify

FOLDER = ROOT / "verify" / "algorithms" / "learning"
FILES = ("bandit_round", "chance", "direct_rules", "epoch_chance", "epochs", "iterate", "learners", "walk")
TREES = {f"{name}.py": ast.parse((FOLDER / f"{name}.py").read_text()) for name in FILES}
METHODS = ("draws", "learner", "run", "lean", "epochs", "replay")
BUDGET = 2  # Seconds of each method's jobs for a mutant. More could only kill more.


def _observed(job):
    """How long the job takes, and the functions of the learner that it runs."""
    start, reached = time.process_time(), set()
    certify(job)
    seconds = time.process_time() - start
    sys.settrace(lambda frame, *_: reached.add(frame.f_code))
    certify(job)
    sys.settrace(None)
    ours = (code for code in reached if code.co_filename.startswith(str(FOLDER)))
    return seconds, sorted({f"{Path(c.co_filename).name} {c.co_qualname.partition('.<')[0]}" for c in ours})


def _judges(mutant, observed):
    """The jobs that run the mutated function. Methods take turns, and the cheapest jobs go first."""
    spent, ranked = Counter(), []
    for job, (seconds, reached) in sorted(observed, key=lambda pair: pair[1][0]):
        if not mutant.function or f"{mutant.file} {mutant.function}" in reached:
            ranked.append((spent[job.method], seconds, tuple(job)))
            spent[job.method] += seconds
    return [job for before, _, job in sorted(ranked, key=lambda row: row[:2]) if before < BUDGET]


def _first_failing_job(task):
    """In a child process, with all but the kernel loaded anew."""
    mutant, judges = task
    allow(15)
    with applied(mutant.place, mutant.replacement):
        code = compile(ast.fix_missing_locations(TREES[mutant.file]), str(FOLDER / mutant.file), "exec")
    usual = SourceFileLoader.get_code
    SourceFileLoader.get_code = lambda loader, name: (
        code if loader.path == code.co_filename else usual(loader, name)
    )
    for name in [n for n in sys.modules if n.startswith(("verify.algorithms", "verify.paper"))]:
        del sys.modules[name]
    jobs = import_module("verify.paper.suites.certifying")
    for job in map(jobs.Job._make, judges):
        try:
            if jobs.certify(job).verdict.verdict != expected_verdict(job.statement):
                return job.stem
        except InputError:
            return job.stem
    return None


def main():
    # The enumerator belongs to the checks, and not to the learner.
    mutants = [m for m in all_mutants(TREES) if "Enumerator" not in m.function]
    mutants = [m for m in mutants if any(part in m.key for part in sys.argv[1:] or [""])]
    jobs = [
        job
        for job in builtin_jobs()
        if job.method in METHODS and job.statement == entry_of(job.statement).true_id
    ]
    observed = list(forked(_observed, jobs, os.cpu_count(), 1))
    tasks = [(mutant, _judges(mutant, observed)) for mutant in mutants]
    results = forked(_first_failing_job, [task for task in tasks if task[1]], os.cpu_count(), 1)
    killers = dict.fromkeys(mutant.key for mutant in mutants) | {m.key: killer for (m, _), killer in results}
    return report(mutants, killers, "learner-survivors.txt")


if __name__ == "__main__":
    sys.exit(main())
