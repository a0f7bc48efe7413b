"""Claims, against one linear program with every elementary inequality, and against psitip."""

import random
import subprocess
import sys
from functools import partial
from importlib.util import find_spec
from itertools import combinations
from time import process_time
from timeit import repeat

import highspy
from flint import fmpq_mat

import verify
from tests.benchmarks.measuring import report, report_command, seconds
from verify.kernel.lemmas.claims.language import parse_claim
from verify.kernel.methods.multipliers import nonnegative_forms
from verify.kernel.numbers.sets import elements
from verify.kernel.objects.functions import HYPOTHESES
from verify.lemmas.linear.telescoping import constant_terms, telescope

NAMES = "abcdefghijkl"
INGLETON = "f(a,b)+f(a,c)+f(a,d)+f(b,c)+f(b,d)-f(a)-f(b)-f(c,d)-f(a,b,c)-f(a,b,d)"


def sum_of_gaps(n, count, seed, weights=(1, 2, 3, 4, 5)):
    """Random instances of submodularity."""
    draw, terms = random.Random(seed), []

    def f(S):
        return f"f({','.join(NAMES[u] for u in elements(S))})"

    for _ in range(count):
        X, Y = draw.getrandbits(n), draw.getrandbits(n)
        terms.append(f"{draw.choice(weights)}*({f(X)} + {f(Y)} - {f(X | Y)} - {f(X & Y)})")
    return " + ".join(terms)


def tangled_sums(n):
    """Sums of six gaps that name all n elements and do not telescope, which would need no program."""
    for seed in range(1000):
        text = f"{sum_of_gaps(n, 6, seed)} >= 0"
        claim = parse_claim(text)
        (goal,) = nonnegative_forms(claim.relation)
        if len(claim.elements) == n and telescope(goal, HYPOTHESES) is None:
            yield text, constant_terms(goal)


def one_program(n, goal):
    """The simplex on all the rows, and then its basis as a dense exact matrix. The last row is 1."""
    size, top = (1 << n) + 1, (1 << n) - 1
    columns = [
        {S | 1 << a: 1, S | 1 << b: 1, S | 1 << a | 1 << b: -1, S: -1}
        for S in range(1 << n)
        for a, b in combinations(elements(top & ~S), 2)
    ]
    columns += [{top: 1, top ^ 1 << a: -1} for a in range(n)]
    columns += [{0: 1}, {0: -1}, {size - 1: 1, top: -1}, {size - 1: 1}]
    facts = len(columns)
    columns += [{row: sign} for row in range(size) for sign in (1, -1)]
    solver, largest = highspy.Highs(), max(map(abs, goal.values()))
    solver.setOptionValue("output_flag", False)
    right = [float(goal.get(row, 0) / largest) for row in range(size)]
    solver.addRows(size, right, right, 0, [], [], [])
    for at, column in enumerate(columns):
        solver.addCol(at >= facts, 0, highspy.kHighsInf, len(column), list(column), list(column.values()))
    solver.run()
    basis, basic = solver.getBasis(), highspy.HighsBasisStatus.kBasic
    chosen = [columns[at] for at, status in enumerate(basis.col_status) if status == basic]
    chosen += [{row: 1} for row, status in enumerate(basis.row_status) if status == basic]
    matrix = fmpq_mat(size, size)
    for place, column in enumerate(chosen):
        for row, c in column.items():
            matrix[row, place] = c
    return matrix.solve(fmpq_mat([[goal.get(row, 0)] for row in range(size)]))


def _proved(text, given=()):
    if not verify.claim(text, given=given):
        raise RuntimeError(f"not proved: {text}")


def gaps():
    cases = [case for case, _ in zip(tangled_sums(10), range(5), strict=False)]
    ours = seconds(lambda: [_proved(text) for text, _ in cases]) / len(cases)
    theirs = seconds(lambda: [one_program(10, goal) for _, goal in cases]) / len(cases)
    times = f"{ours:.3f} s against {theirs:.1f} s: {theirs / ours:.0f} times as fast"
    report("six gaps on 10 elements, against one program", times)
    for n in (10, 12):
        report_command(f"six gaps on {n} elements, the whole command", "claim", next(tangled_sums(n))[0])


# OR-Tools and highspy each bring their own HiGHS, so psitip gets a process to itself.
PSITIP = """
import sys, time, timeit
from psitip import I, PsiOpts, markov, rv_seq
PsiOpts.setting(solver="ortools.GLOP")
n = int(sys.argv[1])
X = rv_seq("X", 0, n)
def prove():
    if not markov(*X).implies(I(X[0] & X[n - 1]) <= I(X[n // 2 - 1] & X[n // 2])):
        sys.exit("not proved")
print(min(timeit.repeat(prove, timer=time.process_time, number=1, repeat=3)))
"""


def chains():
    """Data processing along a Markov chain. Our time includes the kernel's check; neither has imports."""
    for n in (8, 10, 12):
        text = f"I(a;{NAMES[n - 1]}) <= I({NAMES[n // 2 - 1]};{NAMES[n // 2]})"
        ours = min(
            repeat(partial(_proved, text, "/".join(NAMES[:n])), timer=process_time, number=1, repeat=3)
        )
        if find_spec("psitip") and find_spec("ortools"):
            theirs = float(subprocess.check_output([sys.executable, "-c", PSITIP, str(n)]).split()[-1])
            beside = f" against {theirs:.3f} s: {theirs / ours:.1f} times as fast"
        else:
            beside = "; install psitip and ortools to compare"
        report(f"a Markov chain of {n}, against psitip", f"{ours:.3f} s{beside}")


def claims():
    for n in (10, 12):
        rest, half = ",".join(NAMES[: n - 2]), NAMES[n // 2 - 1 : n // 2 + 1]
        many = sum_of_gaps(n, 5 * n, n)
        commands = {
            "Lemma 3.2": [f"G(x,y | x,{rest}) >= dF(y | x,{rest}) - dF(x | x,{rest})"],
            "F(A) ≥ t·f(A)": [f"F(x,y,{rest}) >= t*f(x,y,{rest})"],
            "5n gaps": [f"{many} >= 0"],
            "5n gaps, with t": [f"{sum_of_gaps(n, 5 * n, n, ['t', '(1-t)', 't^2', '2'])} >= 0"],
            "data processing": [
                f"I(a;{NAMES[n - 1]}) <= I({';'.join(half)})",
                "--given",
                "/".join(NAMES[:n]),
            ],
            "false, by Ingleton": [f"{INGLETON} + ({many})/10000 >= 0"],
        }
        for name, arguments in commands.items():
            report_command(
                f"claim on {n} elements: {name}", "claim", *arguments, codes=(int("false" in name),)
            )
