"""The exceptions and the warning."""


class Error(Exception):
    """The base of every exception that pidlin raises."""


class InputError(Error, ValueError):
    """A matrix, an entry or an option is wrong. The message names the cause."""


class LimitError(Error):
    """The input asks for more than a limit allows, or for more memory than there is."""


class FactorError(Error):
    """The chosen method needs prime factors that cannot be found. Others never factor."""


class FitError(Error, OverflowError):
    """An entry does not fit the type that it was to be converted to."""


class InternalError(Error):
    """A fault in pidlin itself."""


class ReaderWarning(UserWarning):
    """A text was read in one of several plausible ways. The message says which."""
