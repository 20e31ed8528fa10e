"""The errors a user can meet, each with its exit code."""


class PickwaveError(Exception):
    """Base of every error that Pickwave raises on purpose."""

    exit_code = 1


class InputError(PickwaveError):
    """A file, a wave or an option is wrong; the message says where and why."""

    exit_code = 2


class InfeasibleError(PickwaveError):
    """No plan was found that keeps the limits."""

    exit_code = 3


class FarmError(PickwaveError):
    """The farm is out of reach, or the wave failed on it."""

    exit_code = 4
