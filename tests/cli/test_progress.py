"""Slow work shows on standard error. No test is timed: each waits for the line that it expects."""

import io
import sys
import threading

import pytest

from verify.cli import progress
from verify.cli.screen import progress_bars, say


class Stream(io.StringIO):
    def __init__(self, terminal):
        super().__init__()
        self.terminal, self.written = terminal, threading.Condition()

    def isatty(self):
        return self.terminal

    def write(self, text):
        with self.written:
            super().write(text)
            self.written.notify_all()

    def wait_for(self, text):
        with self.written:
            assert self.written.wait_for(lambda: text in self.getvalue(), 30), self.getvalue()


@pytest.fixture
def errors(monkeypatch):
    """Puts a stream in place of standard error, and makes every step count as slow."""

    def replace(terminal=False):
        for name in ("FIRST_AFTER", "_REDRAW", "_SHORTEST_GAP"):
            monkeypatch.setattr(progress, name, 0.005)
        monkeypatch.setattr(sys, "stderr", Stream(terminal))
        return sys.stderr

    return replace


def on_screen(text):
    """The lines that a terminal shows after this text."""
    lines = []
    for line in text.split("\n"):
        shown = ""
        for part in line.split("\r"):
            shown = part + shown[len(part) :]
        lines.append(shown.rstrip())
    return lines


def test_a_step_that_reports_nothing_shows_in_whole_lines(errors):
    stream = errors()
    with progress.watched("thinking\x1b[2J"):
        stream.wait_for(" s so far\n")
    assert stream.getvalue().startswith("thinking") and not {"\r", "\x1b"} & set(stream.getvalue())


def test_a_counted_stage_shows_its_share_and_then_gives_way(errors):
    stream = errors()
    with progress.watched("outer"):
        with progress_bars() as announce:
            announce("playing", 8)(2)
            stream.wait_for("playing: 25%")
            stream.wait_for(" left\n")
        with progress.set_aside():
            stream.seek(0), stream.truncate()
        stream.wait_for("outer: ")


def test_a_terminal_keeps_what_was_said_and_none_of_the_progress(errors):
    stream = errors(terminal=True)
    with progress_bars() as announce:
        announce("a long name " * 20, 0)
        stream.wait_for("a long name")
        say("note", aside=True)
        announce("half", 2)(1)
        stream.wait_for("half: [##########          ] 50%")
    assert on_screen(stream.getvalue()) == ["note", ""]
    assert max(map(len, stream.getvalue().split("\r"))) < 80


def test_quick_work_says_nothing(errors, monkeypatch):
    stream = errors()
    monkeypatch.setattr(progress, "FIRST_AFTER", 3600)
    with progress_bars() as announce:
        announce("quick", 1)(1)
    assert stream.getvalue() == ""
