"""The ways in which a check stops without a verdict."""


class InputError(ValueError):
    """The input is refused. Unless a class below says more, it is malformed."""


class PastLimit(InputError):
    """The input may be right, but it is larger than a stated limit allows."""


class Rejected(InputError):
    """A witness does not show what it is meant to show: a step or a hypothesis fails."""


class MissingExtra(InputError):
    """An optional package is needed. That says nothing about the certificate."""


def expect(condition: object, problem: str) -> None:
    """Refuse the input unless the condition holds."""
    if not condition:
        raise InputError(problem)


def require(condition: object, problem: str) -> None:
    """Reject the witness unless the condition holds."""
    if not condition:
        raise Rejected(problem)
