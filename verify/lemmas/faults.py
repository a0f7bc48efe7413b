"""Tells a slip in the search's own work from a limit and from a condition that fails."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from verify.kernel.errors import InputError, PastLimit, Rejected

OUR_FAULT = "A FAULT OF VERIFY"


def our_fault(slip: InputError) -> str:
    return f"{OUR_FAULT}, and not of your text. Please report it. The kernel refused our own work: {slip}"


@contextmanager
def as_a_guess() -> Iterator[None]:
    """Leaves a block that the search can do without, if the kernel refuses it. A slip is reported."""
    try:
        yield
    except (PastLimit, Rejected):
        pass
    except InputError as slip:
        warnings.warn(our_fault(slip), stacklevel=1)
