"""Base classes of the admin and the API."""

DEFERRED_ACTION = "action"  # the kind of inbox entry that holds a write put off until the books are free
