"""python -m tests.benchmarks [NAME...]"""

import json
import os
import random
import sys
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

from flint import fmpq

import verify
from tests.benchmarks.against_release import against_release, oracle_calls
from tests.benchmarks.baselines import FloatBandit, NetworkxBandit, networkx_flow, networkx_matching
from tests.benchmarks.claims import chains, claims, gaps
from tests.benchmarks.epochs import epoch_rounds, epoch_run, long_epoch_run
from tests.benchmarks.large_rounds import large_rounds, large_runs
from tests.benchmarks.lemmas import coq_cache, lemmas
from tests.benchmarks.measuring import command, report, report_command, report_ratio, seconds
from verify.algorithms.exchanges.transport import balanced_exchange
from verify.instances.files import EXAMPLES
from verify.instances.generator import bases_of, shipped
from verify.kernel.numbers.sets import elements
from verify.kernel.objects.matroid_lists import database_lines
from verify.kernel.objects.matroids import ByBases
from verify.kernel.objects.polytope import scaled
from verify.kernel.objects.standard import uneven_point


def flow():
    """Both sides ask the same oracle, at one base of each matroid of rank 4 on 8 elements."""
    cases = []
    for line in shipped(8)[7][4]:
        matroid = ByBases(8, bases_of(8, 4, line))
        cases.append(
            (matroid, matroid.bases[len(matroid.bases) // 2], [fmpq(x) for x in uneven_point(matroid)])
        )
    ours = seconds(lambda: [balanced_exchange(*case) for case in cases], 5)
    theirs = seconds(
        lambda: [networkx_flow(M.independent, 8, elements(A), *scaled(x)) for M, A, x in cases], 5
    )
    report_ratio("a flow, against networkx", ours / len(cases), theirs / len(cases))


def rounds():
    horizon, weights = 2_000_000, [fmpq(0), fmpq(1, 8), fmpq(1, 2), fmpq(3, 8)]
    learner, floats = verify.Learner("U(2,4)", horizon, seed=1), [float(w) for w in weights]

    def ours():
        for _ in range(30_000):
            learner.update(sum([weights[u] for u in learner.select()], weights[0]))

    each = seconds(ours, 3) / 30_000
    for name, kind, count in (
        ("NumPy in floating point", FloatBandit, 2000),
        ("networkx flows", NetworkxBandit, 100),
    ):
        other = kind(4, 2, horizon, learner.parameters, 1)
        spent = seconds(lambda: [other.play(lambda S: sum(floats[u] for u in S)) for _ in range(count)], 3)  # noqa: B023
        report_ratio(f"a round on U(2,4), against {name}", each, spent / count)


def projection():
    karate = json.loads((EXAMPLES / "karate.json").read_text())
    draw = random.Random(1)
    for name, weights in (
        ("its own weights", karate["weights"]),
        ("random weights", [draw.randint(1, 10**6) for _ in range(78)]),
    ):
        spent = seconds(lambda: verify.project(karate["matroid"], weights, "1/100"))  # noqa: B023
        report(f"projection on the karate club graph, {name}", f"{spent:.2f} s")
    for n in (100, 1000):
        blocks = {
            "type": "partition",
            "blocks": [list(range(b, b + 10)) for b in range(0, n, 10)],
            "capacities": [3] * (n // 10),
        }
        weights = [draw.randint(1, 1000) ** 2 for _ in range(n)]
        spent = seconds(lambda: verify.project(blocks, weights, "1/100"), 3)  # noqa: B023
        report(f"projection on a partition matroid, {n:,} elements", f"{spent:.3f} s")


def walks():
    for matroid, epsilon, rule in product(("Fano", "Vamos"), ("1/10", "1e-6"), ("balanced", "gkss")):
        report_command(
            f"walk on {matroid}, ε = {epsilon}, {rule}",
            "walk",
            "--matroid",
            matroid,
            "--epsilon",
            epsilon,
            "--rule",
            rule,
        )


def examples():
    report_command("lemma 5.3 on the Florentine families", "lemma", "5.3", "florentine")
    report_command("exchange on the karate club", "exchange", "karate")
    small = Path(__file__).parents[2] / "certificates" / "3.1" / "proved-rank-8.json"
    report("check of a small certificate", f"{min(command('check', small)[0] for _ in range(5)):.2f} s")


def census():
    spent = report_command("census to 9 elements", "census", "--max-n", 9)
    draw, lines, pairs = random.Random(1), database_lines(9, 4), []
    for line in draw.sample(lines, 200):
        bases = bases_of(9, 4, line)
        pairs += [(set(bases), draw.choice(bases), draw.choice(bases)) for _ in range(25)]
    theirs = seconds(lambda: [networkx_matching(*pair) for pair in pairs]) / len(pairs)
    report_ratio("a pair of bases, against a networkx matching", spent / 4_879_127_732, theirs)
    flows = ("census", "--max-n", 8, "--lemma", "4.3", "--jobs")
    turns = [[command(*flows, jobs)[0] for jobs in (1, 2)] for _ in range(3)]
    one, two = map(min, zip(*turns, strict=True))
    report("flow census to 8 elements, on one core and on two", f"{one:.1f} s and {two:.1f} s")
    report("two cores against one", f"{one / two:.2f} times as fast")


def long_run():
    for horizon in (200_000, 2_000_000):
        with TemporaryDirectory() as out:
            report_command(
                f"run on U(2,4), T = {horizon:,}, check included",
                "run",
                "switching",
                "--rounds",
                horizon,
                out=out,
            )
            report_command("  checking it again", "check", "verify-out", out=out)
            (certificate,) = Path(out).rglob("*.json")
            x = json.loads(certificate.read_text())["witness"]["result"]["descent"]["point"]
            size = next(Path(out).rglob("*.gz")).stat().st_size / 2**20
            report(
                "  its trace, and the longest number in the last x",
                f"{size:.0f} MB, {max(fmpq(u).height_bits() for u in x)} bits",
            )


def exchanges():
    """`verify exchange` at the limits on size, and `verify check` on its certificate."""
    draw = random.Random(1)
    matrix = [[draw.randint(-9, 9) for _ in range(200)] for _ in range(100)]
    sets = [draw.sample(range(200), 6) for _ in range(100)]
    specs = {
        "U(1000,2000)": "U(1000,2000)",
        "a graph of 500 edges": {
            "type": "graphic",
            "edges": [draw.sample(range(250), 2) for _ in range(500)],
        },
        "a 100 by 200 matrix over Q": {"type": "linear", "field": "Q", "matrix": matrix},
        "the same over GF(2)": {"type": "linear", "field": 2, "matrix": matrix},
        "100 sets of 200 elements": {"type": "transversal", "n": 200, "sets": sets},
    }
    for name, spec in specs.items():
        with TemporaryDirectory() as folder:
            (Path(folder) / "large.json").write_text(json.dumps({"matroid": spec}))
            report_command(f"exchange on {name}", "exchange", "large.json", out=folder)
            report_command("  checking it again", "check", "verify-out", out=folder)


def growth():
    """Inputs of the usual size and of ten times that."""
    with TemporaryDirectory() as folder:
        for n in (50, 500):
            draw, path = random.Random(n), Path(folder) / f"graph{n}.csv"
            edges = (f"v{draw.randrange(n // 3)},v{draw.randrange(n // 3)}\n" for _ in range(n))
            path.write_text("source,target\n" + "".join(edges))
            report_command(f"exchange on a random graph with {n} edges", "exchange", "--matroid", path)
        for clients in (1000, 10_000):
            draw, path = random.Random(clients), Path(folder) / f"clients{clients}.csv"
            rows = (
                f"c{c}," + ",".join(f"0.{draw.randrange(100):02}" for _ in range(6)) + "\n"
                for c in range(clients)
            )
            path.write_text("client,0,1,2,3,4,5\n" + "".join(rows))
            report_command(
                f"lemma 5.3 on K4 with {clients:,} clients",
                "lemma",
                "5.3",
                "--matroid",
                "K4",
                "--function",
                path,
            )


def paper():
    with TemporaryDirectory() as out:
        report_command("paper", "paper", out=out)
        report_command("  checking its certificates", "check", "verify-out", out=out)


def formal():
    with TemporaryDirectory() as cache, patch.dict(os.environ, XDG_CACHE_HOME=cache):
        report_command("formal", "formal")
        report_command("  again, from the cache", "formal")
    report_command("  with --recheck", "formal", "--recheck")


def paper_full():
    report_command("paper --full", "paper", "--full")


BENCHMARKS = {
    f.__name__: f
    for f in (
        flow,
        rounds,
        projection,
        gaps,
        chains,
        claims,
        lemmas,
        walks,
        examples,
        census,
        long_run,
        epoch_rounds,
        epoch_run,
        large_rounds,
        large_runs,
        exchanges,
        growth,
        paper,
        against_release,
        oracle_calls,
        paper_full,
        formal,
        coq_cache,
    )
}
ON_REQUEST = {"long_epoch_run": long_epoch_run}

if __name__ == "__main__":
    for chosen in sys.argv[1:] or BENCHMARKS:
        (BENCHMARKS | ON_REQUEST)[chosen]()
