"""The exceptions and the warning that the library raises."""


class ExactMarketError(Exception):
    """The base of every exception of this library."""


class InputError(ExactMarketError, ValueError):
    """Bad input. The message names the place and the cause."""


class Undecided(ExactMarketError):
    """A limit was reached before an answer. This proves nothing about the input."""


class InternalError(ExactMarketError):
    """A fault of ours, such as an answer that the checker refused."""


class InputWarning(UserWarning):
    """Part of the input was ignored, or may not mean what was intended."""
