"""Input past a limit is refused, in a process with little memory and processor time."""

import gzip
import json
import resource

import pytest

from tests.support import process, stored


def _cap():
    resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))


def capped(*arguments, **options):
    return process(*arguments, preexec_fn=_cap, env={"OPENBLAS_NUM_THREADS": "1"}, **options)


def uniform(k, n):
    return {"type": "uniform", "n": n, "rank": k}


def modular(n):
    return {"type": "modular", "weights": [0] * n}


INSTANCES = {
    "file size": lambda: " " * (33 * 2**20),
    "nesting": lambda: '{"matroid": ' + "[" * 10**6,
    "digits": lambda: json.dumps({"matroid": "U(1,1)", "point": ["1" * 10**6]}),
    "digits of an integer": lambda: '{"matroid": "U(1,1)", "point": [' + "1" * 10**6 + "]}",
    "exponent": lambda: '{"matroid": "U(1,1)", "point": [1e999999999]}',
    "elements": lambda: json.dumps({"matroid": uniform(1, 10**12)}),
    "subsets": lambda: json.dumps({"matroid": {"type": "nonbases", "n": 200, "rank": 100, "nonbases": []}}),
    "table": lambda: json.dumps({"matroid": uniform(1, 60), "function": {"type": "table", "values": []}}),
    "dotted TOML key": lambda: "a." * 10**5 + "a = 1",
    "nested TOML": lambda: "a = " + "[" * 10**5,
}


@pytest.mark.parametrize("name", INSTANCES)
def test_an_instance_past_a_limit_is_refused(write, tmp_path, name):
    done = capped(
        "exchange", write("big.toml" if "TOML" in name else "big.json", INSTANCES[name]()), cwd=tmp_path
    )
    assert done.returncode == 2 and "limit" in done.stderr and len(done.stderr) < 300


ROUND = {"matroid": uniform(16, 16), "point": [1] * 16, "base": list(range(16))}
ONLY_Q = [[u, u, 1] for u in range(16)]
CLOSE_ROOTS = [-2, 4 * 10**400, -2 * 10**800, *[0] * 45, 1]
CERTIFICATES = {
    "all bases": ("3.1", "exact", {"matroid": uniform(100, 200), "function": modular(200)}, {}),
    "many exchanges": (
        "3.1",
        "exact",
        {"matroid": uniform(1000, 2000), "function": modular(2000), "base": list(range(1000))},
        {},
    ),
    "subsets of a base": ("5.5", "exact", {"matroid": uniform(16, 16), "function": modular(16)}, {}),
    "Hall's condition": ("2.1", "proved", {"matroid": uniform(29, 29)}, {}),
    "every O": ("2.3", "exact", {"matroid": uniform(1, 20), "function": modular(20), "point": [0] * 20}, {}),
    "every axis": (
        "2.2",
        "exact",
        {"matroid": uniform(1, 700), "function": modular(700), "point": [0] * 700},
        {},
    ),
    "rank of a proof": ("3.2", "proved", {"rank": 40}, {"proofs": []}),
    "a round": ("5.4", "exact", {**ROUND, "gamma": "1/3", "cap": 1}, {"matrices": [ONLY_Q], "laws": []}),
    "the estimator": (
        "5.6",
        "enclosed",
        {**ROUND, "function": modular(16), "epsilon": "1/2"},
        {"rule": [[[1, ONLY_Q]]]},
    ),
    "a long walk": ("5.6", "enclosed", {**ROUND, "function": modular(16), "epsilon": "1e-900"}, {"rule": []}),
    "close roots": (
        "claim",
        "proved",
        {"claim": "1 >= 1", "assume": []},
        {"proofs": [[[["one", [], [], [sign * c for c in CLOSE_ROOTS]] for sign in (1, -1)]]]},
    ),
    "census": ("2.1", "sliced", {"elements": 12, "matroids": []}, {}),
}


@pytest.mark.parametrize("name", CERTIFICATES)
def test_a_small_certificate_cannot_ask_for_unbounded_work(write, name):
    statement, method, instance, witness = CERTIFICATES[name]
    document = {
        "format": 1,
        "statement": statement,
        "method": method,
        "instance": instance,
        "witness": {**witness, "result": {}},
    }
    done = capped("check", write("costly.json", document))
    assert done.returncode == 1 and "limit" in done.stdout


def test_a_trace_that_unpacks_to_gigabytes_is_rejected(write):
    certificate = stored("alg-balanced-bandit/run-K4")
    write(certificate["witness"]["trace"], gzip.compress(b"0" * 2**24) * 200)
    done = capped("check", write("run.json", certificate))
    assert done.returncode == 1 and "limit" in done.stdout
