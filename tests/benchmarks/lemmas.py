"""The time of `verify prove` on the lemmas that ship."""

import os
from statistics import median
from tempfile import TemporaryDirectory
from unittest.mock import patch

import verify
from tests.benchmarks.measuring import command, report, report_command, seconds
from verify.kernel.lemmas.reading import read_lemmas
from verify.lemmas.proving import LIBRARY


def lemmas():
    texts = [lemma.text for path in LIBRARY for lemma in read_lemmas(path.read_text(encoding="utf-8"))]
    times = [seconds(lambda text=text: verify.prove(text)) for text in texts]
    report(
        f"a lemma of the library, of {len(texts)}", f"median {median(times):.2f} s, most {max(times):.2f} s"
    )
    true, false = LIBRARY[0], LIBRARY[0].with_name("false.lemmas")
    report_command("verify prove true.lemmas", "prove", true)
    report_command("verify prove false.lemmas", "prove", false, codes=(1,))
    one, every = (
        report_command(f"verify prove library {' '.join(jobs)}", "prove", "library", *jobs)
        for jobs in (["--jobs", "1"], [])
    )
    report("the library on every core, against one", f"{one / every:.2f} times as fast")


def coq_cache():
    """One lemma in Coq, with an empty cache and then with a full one. Each side has the best of three."""
    line, cold, warm = ("prove", "library", "paper_2_3", "--formal"), [], []
    for _ in range(3):
        with TemporaryDirectory() as cache, patch.dict(os.environ, XDG_CACHE_HOME=cache):
            cold.append(command(*line)[0])
            warm.append(command(*line)[0])
    times = f"{min(cold):.1f} s, then {min(warm):.1f} s: {min(cold) / min(warm):.1f} times as fast"
    report("verify prove --formal on one lemma", times)
