"""Reading the books as they stood at one moment, and trying changes on a scratch copy of them.

Neither takes a lock that a writer wants, and no writer can disturb them.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from django.db import InternalError, connection, models, transaction
from psycopg.errors import ReadOnlySqlTransaction

from settlements.store.copies import Rows, copy_tables, rows_to_copy
from settlements.store.overlays import Overlay

M = TypeVar("M", bound=models.Model)

_in_snapshot: ContextVar[bool] = ContextVar("in_snapshot", default=False)


class WriteRefused(RuntimeError):
    """Work on a snapshot tried to change, or to lock rows of, one of the real tables."""


def in_snapshot() -> bool:
    """Whether this is inside `snapshot` or `scratch_books`, where nobody else can change what is read."""
    return _in_snapshot.get()


@contextmanager
def repeatable_read() -> Iterator[None]:
    """A transaction whose queries all see one moment. Inside another, it is only a savepoint."""
    outermost = not connection.in_atomic_block
    with transaction.atomic():
        if outermost:
            _execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
        yield


@contextmanager
def snapshot() -> Iterator[None]:
    """Read the books as they stand now. Any write raises WriteRefused.

    Inside a caller's transaction it sees what that sees, so the caller starts it with `repeatable_read`.
    """
    with repeatable_read(), _read_only():
        yield


@contextmanager
def scratch_books(market: M, *bulk: Rows | Overlay) -> Iterator[M]:
    """Run the real services on temporary copies of the market's tables, and then throw the copies away.

    Every table whose rows belong to a market is copied, except those in the setting BULK_MODELS, which are
    read in place. Name in `bulk` those of them that the work writes: a model for all the market's rows, or a
    queryset if some are enough, or an `Overlay` to copy none. Any other table can be named in the same ways.
    A write to a table that was not copied raises WriteRefused.

    Yields the market as the copy has it. The copies keep their checks and unique keys, but have no triggers
    or foreign keys. Nothing queued with `on_commit` is run.
    """
    if in_snapshot():
        raise RuntimeError("scratch books cannot be opened inside a snapshot, or inside other scratch books")
    with repeatable_read():
        overlays = list(dict.fromkeys(one for one in bulk if isinstance(one, Overlay)))
        copied = rows_to_copy(market, [one for one in bulk if not isinstance(one, Overlay)])
        copy_tables([rows for rows in copied if Overlay(rows.model) not in overlays], overlays)
        with _read_only():
            yield type(market)._base_manager.get(pk=market.pk)


@contextmanager
def _read_only() -> Iterator[None]:
    """For the rest of the enclosing atomic block, which is rolled back. Temporary tables stay writable."""
    _execute("SET TRANSACTION READ ONLY")
    token = _in_snapshot.set(True)
    try:
        yield
    except InternalError as error:
        if not isinstance(error.__cause__, ReadOnlySqlTransaction):
            raise
        raise WriteRefused(
            f"{str(error).splitlines()[0]}: a snapshot changes no real table. "
            "Work that writes needs scratch books, and must name the bulk tables that it writes."
        ) from error
    finally:
        _in_snapshot.reset(token)
    transaction.set_rollback(True)


def _execute(statement: str) -> None:
    with connection.cursor() as cursor:
        cursor.execute(statement)
