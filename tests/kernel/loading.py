"""What of the kernel is loaded for one certificate. `python -m tests.kernel.loading` counts the lines."""

import json
import subprocess
import sys
from pathlib import Path

from tests.support import ROOT

KERNEL = ROOT / "verify" / "kernel"
KINDS = {
    "a lemma": "tests/released/format-1/lemma/proved-paper_2_3-4e38ffa8.json",
    "Lemma 3.2, for every f": "certificates/3.2/proved-rank-8.json",
    "Lemma 3.2, on an instance": "certificates/3.2/exact-K4-coverage.json",
    "Theorem 3.5, on an instance": "tests/released/format-1/3.5/enclosed.json",
    "a run": "tests/released/format-1/alg-balanced-bandit/run.json",
}
_SCRIPT = """
import json, sys
from verify.cli.main import main
try:
    main()
except SystemExit as stop:
    files = [module.__file__ for name, module in sys.modules.items() if name.startswith("verify.kernel")]
    print(json.dumps([stop.code, files]))
"""


def loaded_by(certificate):
    """The files of the kernel, once `verify check` has accepted the certificate."""
    line = [sys.executable, "-c", _SCRIPT, "check", certificate]
    done = subprocess.run(line, capture_output=True, text=True, check=True, cwd=ROOT)
    code, files = json.loads(done.stdout.splitlines()[-1])
    assert code == 0
    return sorted(Path(file).relative_to(KERNEL).as_posix() for file in files)


def lines_of(files):
    return sum((KERNEL / file).read_text().count("\n") for file in files)


if __name__ == "__main__":
    for kind, certificate in KINDS.items():
        print(f"{lines_of(loaded_by(certificate)):>6,}  {kind}")
    print(f"{lines_of(KERNEL.rglob('*.py')):>6,}  the whole kernel")
