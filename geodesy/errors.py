"""The exceptions that callers may catch."""


class BoundaryQAError(Exception):
    """Base of every error that this package raises on purpose."""


class InputError(BoundaryQAError, ValueError):
    """A file or an option cannot be used. The message names the file, the row and the cause."""


class ComputationError(BoundaryQAError):
    """A result failed its own consistency check, so none is given."""
