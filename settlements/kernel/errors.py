class UserError(Exception):
    """A mistake that the user can correct. It is shown as one message, never as a traceback."""


class Busy(Exception):
    """A lock was not acquired in time. The transaction is undone, and the same request may be made again.

    It is not a UserError, so that nothing records it as a refusal of the input.
    """


class BooksSealed(Busy):
    """A day is being closed, and nothing else may write until its date has advanced."""
