import json
import random
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import pytest
import z3

import verify
from tests.support import CERTIFICATES, admissible, fraction, members
from verify.kernel.certificates.certificate import check, check_file
from verify.kernel.errors import InputError
from verify.kernel.objects.functions import HYPOTHESES
from verify.lemmas.claims import multiplier_search
from verify.report.smtlib import smtlib


def information(first, second, given=""):
    """I(first; second | given), in brackets."""
    sets = (first + given, second + given, first + second + given, given)
    return "(f({}) + f({}) - f({}) - f({}))".format(*(",".join(S) for S in sets))


INGLETON = f"{information('a', 'b')} <= "
INGLETON += f"{information('a', 'b', 'c')} + {information('a', 'b', 'd')} + {information('c', 'd')}"
ZHANG_YEUNG = f"2*{information('c', 'd')} <= {information('a', 'b')} + {information('a', 'cd')}"
ZHANG_YEUNG += f" + 3*{information('c', 'd', 'a')} + {information('c', 'd', 'b')}"


def han(n):
    names = "abcdefghij"[:n]
    return (
        " + ".join(f"f({','.join(S)})" for S in combinations(names, n - 1))
        + f" >= {n - 1}*f({','.join(names)})"
    )


@pytest.mark.parametrize(
    "text",
    [
        han(3),
        han(8),
        "f(a,b) + f(b,c) + f(c,d) + f(d,e) + f(e,a) >= 2*f(a,b,c,d,e)",
        "f(a,b,c) + f(c,d,e) + f(a,e,g) + f(b,d,g) >= 2*f(a,b,c,d,e,g)",
        "F(a,b,c,d,e,g) >= t*f(a,b,c,d,e,g)",
        "G(i,j | i,a,b) >= dF(j | i,a,b) - dF(i | i,a,b)",
        "G(i,j | i,a) == I(i,j | i,a) - dF(i | i,a)",
        "(t - 1/3)^2 * f(a) >= 0",
        "(2*t^2 - 1)^2 * (f(a) + f(b) - f(a,b)) >= 0",
        "(t^2 - 1/2)*f(a) + (t^2 - 1/2)^2 + 1/2*f(a) >= 0",
        "-f(a) <= 0",
        "f() == 0",
        "1 >= t",
    ],
)
def test_true_claims_are_proved(text):
    result = verify.claim(text)
    assert (result.verdict, result.grade, result.counterexample) == ("holds", "proved", None)


@pytest.mark.parametrize("text", [INGLETON, ZHANG_YEUNG])
def test_the_non_shannon_inequalities_are_refuted_by_true_polymatroids(text):
    found = verify.claim(text).counterexample
    assert admissible(found["values"])
    names = {name: 1 << u for u, name in enumerate(found["elements"])}
    assert not eval(text, {"f": lambda *S: found["values"][sum(S)], **names})


def test_a_claim_that_is_false_by_1e_20_is_refuted():
    assert verify.claim("f(a) + f(b) >= (1 + 1e-20)*f(a,b)").figures["slack"] == f"-1/{10**20}"
    left, right = INGLETON.split(" <= ")
    # No simple function refutes this one, so the linear program must see past its tolerance.
    tight = verify.claim(f"{left} <= {right} + 1/4")
    below = verify.claim(f"{left} <= {right} + 1/4 - 1e-20")
    assert (tight.verdict, below.verdict, below.figures["slack"]) == ("holds", "refuted", f"-1/{10**20}")


def test_a_claim_that_is_false_only_in_a_narrow_window_is_refuted_there():
    left, right = INGLETON.split(" <= ")
    for text in ("(t - 0.3)*(t - 0.300001)*f(a) >= 0", f"{left} <= {right} + 1/4 + (t - 0.3)*(t - 0.300001)"):
        assert Fraction(3, 10) < verify.claim(text).counterexample["t"] < Fraction(300001, 10**6)


def test_a_proof_may_need_other_rows_on_each_side_of_an_irrational_time(tmp_path):
    # |2t² − 1| ≤ its square + 1/4, with equality at irrational times.
    result = verify.claim("(2*t^2 - 1)*(f(a) - f(b)) + (2*t^2 - 1)^2 + 1/4 >= 0", out=tmp_path)
    assert result.verdict == "holds" == verify.check(tmp_path)[0].verdict


@pytest.mark.parametrize(
    ("text", "assume", "verdict"),
    [
        ("f(a) + f(b) >= f(a,b)", "submodular", "refuted"),
        ("f(a) + f(b) >= f(a,b)", "submodular,normalized", "holds"),
        ("f(a) <= 1000", "normalized,monotone,submodular", "refuted"),
        ("f(a) <= f(a,b)", "normalized,submodular,bounded", "refuted"),
        ("f(a) >= 0", "normalized,monotone", "holds"),
        ("f(a) >= 0", "", "refuted"),
    ],
)
def test_only_the_assumed_hypotheses_are_used(text, assume, verdict):
    result = verify.claim(text, assume)
    assert result.verdict == verdict
    assert result or admissible(result.counterexample["values"], assume.replace(",", " ").split())


def _z3_says_true(n, coefficients, constant, assumed, t):
    f, solver = z3.Reals(" ".join(f"f{S}" for S in range(1 << n))), z3.Solver()
    pairs = list(combinations(range(1 << n), 2))
    rules = {
        "normalized": [f[0] == 0],
        "monotone": [f[S] <= f[T] for S, T in pairs if S & T == S],
        "submodular": [f[S] + f[T] >= f[S | T] + f[S & T] for S, T in pairs],
        "bounded": [z3.And(value >= 0, value <= 1) for value in f],
    }
    solver.add(*(rule for name in assumed for rule in rules[name]))
    solver.add(
        sum(z3.RealVal(str(a + b * t)) * f[S] for S, (a, b) in coefficients.items())
        + z3.RealVal(str(constant))
        < 0
    )
    return solver.check() == z3.unsat


@pytest.mark.parametrize("n", [3, 4])
@pytest.mark.parametrize("programs_only", [False, True])
def test_random_claims_agree_with_z3(n, programs_only, monkeypatch):
    """The claims are affine in t, so z3's exact simplex at t = 0 and t = 1 decides them."""
    if programs_only:
        monkeypatch.setattr(multiplier_search, "telescope", lambda *_: None)
        monkeypatch.setattr(multiplier_search, "simple_counterexample", lambda *_: None)
    draw, verdicts = random.Random(n), []
    for _ in range(40):
        sets = {(1 << n) - 1, *draw.sample(range(1 << n), 4)}
        coefficients = {S: (draw.randint(-2, 3), draw.choice([0, 0, -1, 2])) for S in sets}
        constant, assumed = (
            Fraction(draw.choice([0, 0, 1, 3]), 2),
            HYPOTHESES if draw.random() < 0.6 else draw.sample(HYPOTHESES, 3),
        )
        terms = (
            f"({a} + {b}*t)*f({','.join('abcd'[u] for u in members(S))})"
            for S, (a, b) in coefficients.items()
        )
        result = verify.claim(f"{' + '.join(terms)} + {constant} >= 0", assumed)
        true = all(_z3_says_true(n, coefficients, constant, assumed, t) for t in (0, 1))
        assert result.verdict == ("holds" if true else "refuted")
        verdicts.append(true)
    assert 5 < sum(verdicts) < 35


def test_claims_with_curved_coefficients_are_all_decided():
    draw, verdicts = random.Random(7), []
    for _ in range(40):
        coefficients = {
            S: [draw.randint(-2, 4), draw.randint(-8, 4), draw.randint(-2, 8)]
            for S in draw.sample(range(1, 8), 4)
        }
        terms = (
            f"({a} + {b}*t + {c}*t^2)*f({','.join('abc'[u] for u in members(S))})"
            for S, (a, b, c) in coefficients.items()
        )
        result = verify.claim(f"0*f(a,b,c) + {' + '.join(terms)} + 1/2 >= 0")
        times = (
            [result.counterexample["t"]]
            if result.counterexample
            else [Fraction(step, 8) for step in range(9)]
        )
        frozen = ({S: (a + b * t + c * t * t, 0) for S, (a, b, c) in coefficients.items()} for t in times)
        assert all(_z3_says_true(3, each, "1/2", HYPOTHESES, 0) for each in frozen) == bool(result)
        verdicts.append(result.verdict)
    assert set(verdicts) == {"holds", "refuted"}


def test_undecided_says_why_and_exits_3(cli, monkeypatch):
    monkeypatch.setattr("verify.lemmas.claims.cone.Cone.solve", lambda *_: None)
    run = cli("claim", INGLETON, "--json")
    assert (run.code, run.json["verdict"], run.json["certificates"]) == (3, "undecided", [])
    assert "no basis" in run.json["scope"]


@pytest.mark.parametrize(
    ("text", "message", "column"),
    [
        ("f(a) >= f(a,b) +* 2", "expected a number", 17),
        ("f(a) > 0", "expected '>='", 6),
        ("f(a)*f(b) >= 0", "linear", 5),
        ("f(a)^2 >= 0", "linear", 5),
        ("f(a)/t >= 0", "divide", 5),
        ("f(a)/f(b) >= 0", "divide", 5),
        ("f(a)/0 >= 0", "divide", 5),
        ("f(a,a) >= 0", "already", 5),
        ("f(a b) >= 0", "expected ','", 5),
        ("f(а) >= 0", "ASCII", 3),
        ("G(i,j | a) >= 0", "exchange", 3),
        ("I(i,j | i,j) >= 0", "exchange", 3),
        ("1 >= 0 >= 0", "end of the claim", 8),
        ("__import__('os') >= 0", "expected a number", 1),
        ("t^25 >= 0", "degree", 3),
        ("t^13*t^13 >= 0", "degree", 5),
        ("t^-1 >= 0", "whole exponent", 3),
        ("(9^999)^999 >= 0", "limit", 9),
        ("(" * 40 + "1" + ")" * 40 + " >= 0", "nesting", 33),
        ("f(a,b,c,d,e,g,h,i,j,k,l,m,n) >= 0", "12 elements", 27),
    ],
)
def test_a_fault_in_a_claim_gets_a_caret(cli, text, message, column):
    run = cli("claim", text)
    assert run.code == 2 and message in run.err
    assert run.err.splitlines()[-1] == " " * (column + 1) + "^"


@pytest.mark.parametrize(
    "text",
    [
        "2 - 1 - 1 == 0",
        "-t^2 == 0 - t*t",
        "8/2/2 == 2",
        "--1 == +1",
        "2*(1 + t) == 2 + t*2",
        "F(a) == t*f(a) + (1 - t)*f()",
        "dF(a |) == f(a) - f()",
    ],
)
def test_the_operators_mean_what_they_usually_do(text):
    assert verify.claim(text, []).verdict == "holds"


def test_an_equation_needs_both_directions():
    assert [verify.claim(f"f(a) {sense} f(a,b)").verdict for sense in ("<=", ">=", "==")] == [
        "holds",
        "refuted",
        "refuted",
    ]
    assert verify.claim("f(a,b) == f(a)").verdict == "refuted"


def test_a_proof_reads_as_text_and_as_latex(cli):
    text = cli("claim", "t*(f(a) + f(b)) >= t*(f(a,b) + f())").out
    assert "= t * [f(a) + f(b) - f(a,b) - f()]   (submodular)" in text and "uses of f: submodular\n" in text
    latex = cli("claim", "f(x_1,b) >= f(b)", "--latex").out
    assert r"\bigl[f(\text{x\_1},b) - f(b)\bigr] && \text{monotone}" in latex


def _certificate(claim, *branches, assume=HYPOTHESES, hypotheses=()):
    result = {"verdict": "holds", "goals": 1, "hypotheses": list(hypotheses)}
    return {
        "format": 1,
        "statement": "claim",
        "method": "proved",
        "instance": {"claim": claim, "assume": list(assume)},
        "witness": {"proofs": [list(branches)], "result": result},
    }


@pytest.mark.parametrize(
    ("claim", "rows", "message"),
    [
        ("f() >= f(a)", [["monotone", [], [0], ["-1"]]], "nonnegative"),
        (
            "(t - 1/2)*(t - 0.5001)*f(a) >= 0",
            [["at-least-0", [0], [], ["0.25005", "-1.0001", "1"]]],
            "nonnegative",
        ),
        ("f(a) <= 0", [["empty-at-most-0", [0], [], ["1"]]], "no elementary fact"),
        ("f(a) >= f(a)", [["empty-at-least-0", [0], [], ["0"]]], "no elementary fact"),
        ("f(a) + 1 >= f(a)", [["one", [0], [], ["1"]]], "no elementary fact"),
        ("f(a) >= f(a)", [["monotone", [0], [0], ["1"]]], "no elementary fact"),
        ("f(a) >= f()", [["submodular", [], [0], ["1"]]], "no elementary fact"),
        ("f(a) >= f()", [["submodular", [], [0, 0], ["1"]]], "listed twice"),
        ("f(a) >= f()", [["supermodular", [], [0], ["1"]]], "not known"),
        ("f(a) >= f()", [], "do not add up"),
        ("f(a) >= 1", [["at-least-0", [0], [], ["1"]]], "do not add up"),
    ],
)
def test_a_bad_proof_is_rejected(claim, rows, message):
    with pytest.raises(InputError, match=message):
        check(_certificate(claim, rows))


def test_a_proof_needs_a_branch_at_every_time_and_only_assumed_facts():
    early = [["at-least-0", [0], [], ["1", "-2"]], ["one", [], [], ["0", "2"]]]
    late = [["at-most-1", [0], [], ["-1", "2"]], ["one", [], [], ["1"]]]
    claim = "(1 - 2*t)*f(a) + 2*t >= 0"
    assert check(_certificate(claim, early, late, hypotheses=["bounded"])).verdict == "holds"
    for branches in ([early], [late], []):
        with pytest.raises(InputError, match="nonnegative"):
            check(_certificate(claim, *branches, hypotheses=["bounded"]))
    with pytest.raises(InputError, match="not assumed"):
        check(_certificate(claim, early, late, assume=["monotone"], hypotheses=["bounded"]))


@pytest.mark.parametrize(
    ("claim", "t", "values", "message"),
    [
        ("t >= 0*f(a)", "-1/9", [0, 0], "outside"),
        ("t <= 1 + 0*f(a)", "10/9", [0, 0], "outside"),
        ("f(a) <= 1", 0, [0, 2], "not within"),
        ("f(a) >= 0", 0, [0, 0], "satisfies"),
    ],
)
def test_a_bad_counterexample_is_rejected(claim, t, values, message):
    forged = {
        **_certificate(claim),
        "witness": {"goal": 0, "counterexample": {"t": t, "values": values}, "result": {}},
    }
    with pytest.raises(InputError, match=message):
        check(forged)


def _z3(text):
    solver = z3.SolverFor("QF_NRA")
    solver.set("timeout", 60_000)
    solver.from_string(text)
    return str(solver.check())


@pytest.mark.parametrize("statement", ["2.2", "2.3", "3.1", "3.2", "3.4", "3.5", "5.1", "5.2", "5.3", "5.5"])
def test_z3_confirms_each_exported_proof_and_each_twin(cli, statement):
    proofs = cli(
        "check", *(CERTIFICATES / statement).glob("proved-*.json"), "--smtlib", "proofs", "--json"
    ).json["smtlib"]
    twins = cli("check", CERTIFICATES / f"{statement}-twin", "--smtlib", "twins", "--json").json["smtlib"]
    assert {_z3(Path(path).read_text()) for path in proofs} == {"unsat"}
    assert {_z3(Path(path).read_text()) for path in twins} == {"sat"}


def test_z3_would_not_confirm_a_false_goal():
    piece = check_file(CERTIFICATES / "3.2" / "proved-rank-8.json").evidence[1]
    assert _z3(smtlib(piece._replace(goal=piece.goal * -1))) == "sat"


def test_the_json_counterexample_has_the_documented_shape(cli):
    run = cli("claim", "f(b) >= f(b,a)", "--json")
    found = run.json["counterexample"]
    assert run.code == 1 and found["elements"] == ["b", "a"] and 0 <= fraction(found["t"]) <= 1
    assert fraction(found["values"][1]) < fraction(found["values"][3])
    assert json.loads(cli("check", *run.json["certificates"], "--json").out)["accepted"] == 1


@pytest.mark.parametrize("goal", [-1, 1, 2])
def test_a_counterexample_must_name_a_goal(goal):
    witness = {"goal": goal, "counterexample": {"t": 0, "values": [0, 0]}, "result": {}}
    with pytest.raises(InputError, match="goal"):
        check({**_certificate("f(a) >= 1"), "witness": witness})
