"""Shared helpers. The reference computations here use none of the package's mathematics."""

import json
import os
import subprocess
import sys
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import mpmath

from verify.instances.catalogue import named
from verify.instances.files import EXAMPLES, resolved
from verify.instances.generator import bases_of, shipped
from verify.kernel.numbers.sets import Names
from verify.kernel.objects.matroid_specs import read_matroid
from verify.kernel.objects.matroids import ByBases
from verify.paper.index import completed
from verify.paper.suites.certifying import certify

ROOT = Path(__file__).parents[1]
CERTIFICATES = ROOT / "certificates"


def example(name):
    return resolved(json.loads((EXAMPLES / f"{name}.json").read_text()))


def matroid(spec):
    return read_matroid(named(spec) if isinstance(spec, str) else spec, Names())


def small_matroids(most):
    """Every matroid of positive rank on up to so many elements."""
    return [
        ByBases(n, bases_of(n, k, line))
        for n, by_rank in enumerate(shipped(most), 1)
        for k in range(1, n + 1)
        for line in by_rank[k]
    ]


def issued(statement, method, **data):
    return certify(completed(statement, method, resolved(data), "test")[0])


def stored(name):
    return json.loads((CERTIFICATES / f"{name}.json").read_text())


def members(mask):
    return [u for u in range(mask.bit_length()) if mask >> u & 1]


def mask(elements):
    return sum(1 << u for u in elements)


def all_subsets(elements):
    return [set(chosen) for size in range(len(elements) + 1) for chosen in combinations(elements, size)]


def fraction(value):
    return Fraction(str(value))


def real(value):
    exact = fraction(value)
    return mpmath.mpf(exact.numerator) / exact.denominator


def inside(value, enclosure, error=0):
    return real(enclosure["lower"]) - error <= value <= real(enclosure["upper"]) + error


def width(enclosure):
    return fraction(enclosure["upper"]) - fraction(enclosure["lower"])


def admissible(values, assumed=("normalized", "monotone", "submodular", "bounded")):
    """The hypotheses, straight from their definitions."""
    f, pairs = (
        [fraction(value) for value in values],
        [(S, T) for S in range(len(values)) for T in range(len(values))],
    )
    tests = {
        "normalized": lambda: f[0] == 0,
        "monotone": lambda: all(f[S & T] <= f[T] for S, T in pairs),
        "submodular": lambda: all(f[S] + f[T] >= f[S | T] + f[S & T] for S, T in pairs),
        "bounded": lambda: all(0 <= value <= 1 for value in f),
    }
    return all(tests[name]() for name in assumed)


def process(*arguments, flags=(), env=None, **options):
    line = [sys.executable, *flags, "-m", "verify", *map(str, arguments)]
    return subprocess.run(
        line, capture_output=True, text=True, env={**os.environ, **(env or {})}, check=False, **options
    )
