"""What is set on every database session as it opens: its isolation level, time limits and keepalives.

They are set by a statement and not in the connection string. A pooler then passes them on, and `pg_dump` and
`psql`, which are handed that string, stay free of them.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from math import ceil
from typing import Any

from django.conf import settings
from django.db import Error, NotSupportedError
from django.db import connection as default_connection
from django.db.backends.base.base import BaseDatabaseWrapper

from config.settings import servers

# On 14, Django would quietly leave out the unique constraints that treat nulls as equal.
OLDEST_VERSION = 15
_limited: ContextVar[bool] = ContextVar("time_limits", default=True)


def configure_session(connection: BaseDatabaseWrapper, **kwargs: Any) -> None:
    if (version := connection.connection.info.server_version // 10_000) < OLDEST_VERSION:
        connection.close()
        raise NotSupportedError(f"PostgreSQL {OLDEST_VERSION} or later is required (found {version}).")
    limits = {
        "lock_timeout": settings.LOCK_WAIT_SECONDS,
        "statement_timeout": settings.STATEMENT_SECONDS,
        "idle_in_transaction_session_timeout": settings.IDLE_TRANSACTION_SECONDS,
    }
    values = {
        # Whoever has waited for a market's lock must see what its last holder committed.
        "default_transaction_isolation": "read committed",
        # Every trigger reads this for each row. Unset, it raises and catches an error, which is far slower.
        "pgtrigger.ignore": "{}",
        # The server's end, so that it frees the locks of a machine that has vanished.
        "tcp_keepalives_idle": servers.KEEPALIVE_IDLE,
        "tcp_keepalives_interval": servers.KEEPALIVE_INTERVAL,
        "tcp_keepalives_count": servers.KEEPALIVE_COUNT,
        "tcp_user_timeout": servers.DEAD_PEER_SECONDS * 1000,
        **{name: ceil(seconds * 1000) if _limited.get() else 0 for name, seconds in limits.items()},
    }
    with connection.wrap_database_errors:
        connection.connection.execute(
            "SELECT " + ", ".join(["set_config(%s, %s, false)"] * len(values)),
            [str(part) for pair in values.items() for part in pair],
        )


@contextmanager
def without_time_limits() -> Iterator[None]:
    """For migrations and restores, which take as long as the books are large."""
    token = _limited.set(False)
    try:
        _reconfigure()
        yield
    finally:
        _limited.reset(token)
        with suppress(Error):  # a lost connection must not hide the error that lost it
            _reconfigure()


def _reconfigure() -> None:
    if default_connection.connection is not None:
        configure_session(default_connection)
