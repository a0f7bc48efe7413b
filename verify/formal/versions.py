"""Which Coq and which libraries this machine has, and whether the proofs were tried on them."""

import os
import re
import shutil
import subprocess
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from verify.formal import coq

_PACKAGED = ("mathcomp.ssreflect.finset", "Coquelicot.Coquelicot")
# It loads no library, which would take ten times as long.
_PLACES = "Set Printing Width 100000.\n" + "".join(f"Locate Library {name}.\n" for name in _PACKAGED)
_PLACES += "Print LoadPath.\n"
_LOADING = "From Coquelicot Require Coquelicot.\nFrom mathcomp Require ssreflect finset.\nPrint Libraries.\n"
# The libraries that our proofs rest on. Coq itself checks that they fit whatever else they need.
_ROOTS = ("Coq", "Corelib", "Stdlib", "Coquelicot", "mathcomp", "HB")
# Each changes where Coq looks for its libraries.
_SETTINGS = ("COQPATH", "COQLIB", "COQCORELIB", "ROCQPATH", "ROCQLIB", "ROCQRUNTIMELIB")


class Versions(NamedTuple):
    coq: str
    mathcomp: str
    coquelicot: str

    @property
    def is_rocq(self) -> bool:
        return not self.coq.startswith("8.")

    def __str__(self) -> str:
        prover = "Rocq" if self.is_rocq else "Coq"
        return f"{prover} {self.coq} with MathComp {self.mathcomp} and Coquelicot {self.coquelicot}"


TRIED = {
    Versions("8.16.1", "1.15.0", "3.2.0"): "Debian 12",
    Versions("8.20.1", "2.3.0", "3.4.3"): "Debian 13",
}


def settings() -> str:
    """The variables that send Coq to other libraries, as a sentence."""
    found = [f"{name}={os.environ[name]}" for name in _SETTINGS if os.environ.get(name)]
    return f"Coq seeks its libraries by {' and '.join(found)}. If that is wrong, unset it." if found else ""


def untried(versions: Versions) -> str:
    """If the proofs are not known to check on these versions, a sentence that says where they do."""
    working = "".join(f"\n  {tried} ({system})" for tried, system in TRIED.items())
    return (
        "" if versions in TRIED else f"The proofs were not tried on these versions. They check on:{working}"
    )


def _dpkg(*arguments: str) -> str:
    if not shutil.which("dpkg-query"):
        return ""
    return subprocess.run(["dpkg-query", *arguments], capture_output=True, text=True, check=False).stdout


def _packaged_versions(files: Sequence[str]) -> list[str]:
    """The libraries do not know their own versions, so we ask who installed the files that Coq finds."""
    owners = dict(line.partition(": ")[::-2] for line in _dpkg("--search", *files).splitlines())
    shown = "--showformat=${Package} ${source:Upstream-Version}\n"
    listing = _dpkg("--show", shown, *owners.values()) if owners else ""
    found = dict(line.partition(" ")[::2] for line in listing.splitlines())
    return [found.get(owners.get(file, "").partition(":")[0], "").partition("+")[0] for file in files]


def _about_the_libraries(space: coq.Workspace, questions: str) -> str:
    space.write({"Libraries.v": questions})
    try:
        return space.run("coqc", "-q", "Libraries.v")
    except coq.CoqRefused as refusal:
        said = " ".join(str(refusal).split()).rstrip(".")
        raise coq.NoVerdict(f"Coq cannot load Coquelicot and MathComp ({said}). {coq.INSTALL}") from None


def loaded(space: coq.Workspace) -> str:
    """The names of the libraries. Raises NoVerdict unless Coq loads them."""
    return _about_the_libraries(space, _LOADING)


@lru_cache(maxsize=1)
def _probed(space: coq.Workspace) -> tuple[str, str]:
    """Where the libraries are, and the versions of Coq and of its OCaml."""
    places = _about_the_libraries(space, _PLACES)
    try:
        return places, space.run("coqc", "--print-version").strip()
    except coq.CoqRefused as refusal:
        raise coq.NoVerdict(f"Coq does not tell its version ({refusal})") from None


def installed(space: coq.Workspace) -> Versions:
    """Raises NoVerdict unless Coq finds our libraries."""
    places, version = _probed(space)
    files = re.findall(r"/.*\.vo$", places, re.MULTILINE)
    mathcomp, coquelicot = _packaged_versions(files) if len(files) == len(_PACKAGED) else ("", "")
    mathcomp = mathcomp or ("2.x" if "HB.structures" in loaded(space) else "1.x")
    return Versions(version.partition(" ")[0], mathcomp, coquelicot or "(version unknown)")


def _digest_of(file: Path) -> str:
    try:
        return sha256(file.read_bytes()).hexdigest()
    except OSError:
        return "unreadable"


def fingerprint(space: coq.Workspace) -> str:
    """Coq's version, and a digest of each compiled file of the libraries, wherever Coq looks for them."""
    places, version = _probed(space)
    folders = re.findall(rf"^((?:{'|'.join(_ROOTS)})(?:\.\S+)?)\s+((?:/|\w:).*)$", places, re.MULTILINE)
    files = [(name, file) for name, folder in folders for file in sorted(Path(folder).glob("*.vo"))]
    with ThreadPoolExecutor(2) as pool:
        digests = pool.map(_digest_of, (file for _, file in files))
        listed = [f"{name}.{file.stem} {digest}" for (name, file), digest in zip(files, digests, strict=True)]
    return "\n".join([version, *listed])
