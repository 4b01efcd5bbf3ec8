"""One sentence for each failure that the user can fix. Anything else is a bug, with a traceback."""

import psycopg
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import CommandError
from django.db import Error as DatabaseError
from django.db import NotSupportedError

from settlements.kernel.errors import Busy, UserError

_SERVER_TROUBLE = (
    psycopg.OperationalError,
    psycopg.errors.InsufficientPrivilege,
    psycopg.errors.ReadOnlySqlTransaction,
)


def _too_old(error: Exception) -> bool:
    return isinstance(error, NotSupportedError) and "or later is required" in str(error)


def explain(error: Exception) -> str | None:
    if isinstance(error, UserError | Busy | CommandError | ImproperlyConfigured):
        return str(error)
    if _too_old(error):  # Django's own check comes first, and names an older version than ours
        from config.runtime.database import OLDEST_VERSION  # it loads the settings, which may be at fault

        return f"PostgreSQL {OLDEST_VERSION} or later is required{str(error).partition('is required')[2]}"
    if isinstance(error, OSError):
        return f"{error.filename}: {error.strerror}." if error.filename else f"{error.strerror or error}."
    cause = error.__cause__ if isinstance(error, DatabaseError) else error
    if isinstance(cause, psycopg.errors.LockNotAvailable):
        return (
            f"The database is busy: a lock was not free within {settings.LOCK_WAIT_SECONDS:g} s. Try again."
        )
    if isinstance(cause, psycopg.errors.QueryCanceled):
        return (
            "A query was cancelled, and its transaction was undone. "
            f"GRIDSETTLE_STATEMENT_SECONDS allows one {settings.STATEMENT_SECONDS:g} s."
        )
    if isinstance(cause, psycopg.errors.IdleInTransactionSessionTimeout):
        return (
            "A transaction was idle for too long, and was undone. "
            f"GRIDSETTLE_IDLE_TRANSACTION_SECONDS allows {settings.IDLE_TRANSACTION_SECONDS:g} s."
        )
    if isinstance(cause, _SERVER_TROUBLE):
        database = settings.DATABASES["default"]
        place = f"{database['NAME']} at {database['HOST'] or 'the local socket'}"
        reason = str(cause).partition("\n")[0].rpartition("failed: ")[2].removeprefix("FATAL:").strip()
        return f"Cannot use the PostgreSQL database {place}: {reason.rstrip('.')}."
    return None
