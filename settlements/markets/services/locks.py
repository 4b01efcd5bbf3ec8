"""Who may change a market's books, and when.

Three advisory locks serve each market. A writer holds the *books* lock for its transaction. Writers also
share the *gate*, which a close takes alone to begin, so those already waiting go first even in a long run
of closes. The *inbox* lock only numbers accepted writes. A close that spans transactions marks the market
as `sealed`, which outlasts any crash.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import ceil

from django.conf import settings
from django.db import OperationalError, connection, transaction
from psycopg.errors import LockNotAvailable

from settlements.kernel.errors import BooksSealed, Busy
from settlements.markets.models import Market
from settlements.markets.ports import INBOX
from settlements.store import fetch
from settlements.store.snapshot import in_snapshot

_BOOKS, _GATE, _INBOX = 1, 2, 3  # the first key of PostgreSQL's two-key advisory locks
_POLL_SECONDS = 0.05
BRIEFLY = 0.1  # seconds: how long a write that can join the inbox waits for the books
# The setting ends with the transaction or savepoint, exactly as the lock that it stands for does.
_STATE = """
    SELECT business_date, close_through, live, sealed, current_setting(%(held)s, true) = 'on'
    FROM markets_market WHERE id = %(market)s
"""
_wait_seconds: ContextVar[float] = ContextVar("lock_wait_seconds")
_waits_for_close: ContextVar[bool] = ContextVar("waits_for_close", default=True)
_closing: ContextVar[int | None] = ContextVar("closing", default=None)


def lock(market: Market, *, shared: bool = False, while_sealed: bool = False) -> Market:
    """Hold the market's books until the transaction ends, and bring `market`'s dates up to date.

    Whoever changes the books takes this first, and so waits for a close to end. Work that only reads them,
    and writes results of its own, takes it `shared`, and must not ask for the whole lock afterwards. A write
    that can change no figure of a close may go ahead `while_sealed`. Raises Busy if the wait is too long.
    """
    deadline = _deadline()
    if shared or while_sealed or _writes_regardless(market):
        _take(market, _BOOKS, deadline, shared=shared)
        _refresh(market)
    elif not _refresh(market) or market.sealed:
        _enter(market, deadline)
        INBOX.get().drain(market)
    return market


def lock_if_free(market: Market) -> bool:
    """Lock the market only if that takes a moment at most, and no accepted write is ahead of this one."""
    if _writes_regardless(market):
        return bool(lock(market))
    if _refresh(market) and not market.sealed:
        return True
    if market.sealed or INBOX.get().has_pending(market):
        return False
    try:
        with transaction.atomic():
            _enter(market, time.monotonic() + BRIEFLY)
            if INBOX.get().has_pending(market):
                raise Busy
    except Busy:
        return False
    return True


def lock_to_close(market: Market) -> Market:
    """The lock for a day's close, within `closing`. The inbox is drained unless the books are sealed."""
    deadline = _deadline()
    _refresh(market)
    if not (was_sealed := market.sealed):
        _take(market, _GATE, deadline)
    _take(market, _BOOKS, deadline)
    _refresh(market)
    if was_sealed and not market.sealed:
        raise _busy(market)  # the seal was lifted meanwhile, and a new one needs the gate
    if not market.sealed:
        INBOX.get().drain(market)
    return market


def lock_inbox(market: Market) -> None:
    _take(market, _INBOX, _deadline())


def set_sealed(market: Market, sealed: bool) -> None:
    market.sealed = sealed
    market.save(update_fields=["sealed"])


@contextmanager
def closing(market: Market) -> Iterator[None]:
    """What runs in this block is part of the market's close, and so may write to sealed books."""
    token = _closing.set(market.pk)
    try:
        yield
    finally:
        _closing.reset(token)


@contextmanager
def lock_wait(seconds: float) -> Iterator[None]:
    """Within this block, wait so long for a market's lock in place of LOCK_WAIT_SECONDS."""
    token = _wait_seconds.set(seconds)
    try:
        yield
    finally:
        _wait_seconds.reset(token)


@contextmanager
def not_waiting_for_a_close() -> Iterator[None]:
    """Raise BooksSealed at once. A job that waited could hold the very worker that the close needs."""
    token = _waits_for_close.set(False)
    try:
        yield
    finally:
        _waits_for_close.reset(token)


def is_busy(error: BaseException) -> bool:
    """Whether `error` is a wait that ran out, for a market's lock or for any other."""
    return isinstance(error, Busy) or isinstance(error.__cause__, LockNotAvailable)


def _writes_regardless(market: Market) -> bool:
    """The close itself does, and so does work on scratch books, which nobody else can see."""
    return _closing.get() == market.pk or in_snapshot()


def _enter(market: Market, deadline: float) -> None:
    _take(market, _GATE, deadline, shared=True)
    _refresh(market)
    while market.sealed:
        if not _waits_for_close.get() or time.monotonic() >= deadline:
            raise BooksSealed(
                f"{market.business_date} is being closed in {market}. Try again when that is done. "
                f"If nothing is running, `gridsettle run --through {market.business_date}` finishes it."
            )
        time.sleep(_POLL_SECONDS)
        _refresh(market)
    _take(market, _BOOKS, deadline)
    fetch("SELECT set_config(%(held)s, 'on', true)", held=_held(market))
    _refresh(market)


def _refresh(market: Market) -> bool:
    """Read the market's state. Says whether this transaction has already locked it as a writer."""
    [row] = fetch(_STATE, market=market.pk, held=_held(market))
    market.business_date, market.close_through, market.live, market.sealed, held = row
    return bool(held)


def _held(market: Market) -> str:
    return f"gridsettle.writing_{market.pk}"


def _deadline() -> float:
    if not connection.in_atomic_block:
        raise RuntimeError("a market can be locked only inside a transaction")
    return time.monotonic() + _wait_seconds.get(settings.LOCK_WAIT_SECONDS)


def _take(market: Market, which: int, deadline: float, *, shared: bool = False) -> None:
    function = "advisory_xact_lock_shared" if shared else "advisory_xact_lock"
    key = {"which": which, "market": market.pk}
    if in_snapshot() or fetch(f"SELECT pg_try_{function}(%(which)s::int, %(market)s::int)", **key)[0][0]:
        return
    milliseconds = max(1, ceil((deadline - time.monotonic()) * 1000))  # to PostgreSQL, 0 means no limit
    set_limit = "SELECT set_config('lock_timeout', %(limit)s, true)"
    try:
        # In a savepoint, so that a caller who catches Busy can still use the transaction.
        with transaction.atomic():
            [(usual,)] = fetch("SHOW lock_timeout")
            fetch(set_limit, limit=str(milliseconds))
            fetch(f"SELECT pg_{function}(%(which)s::int, %(market)s::int)", **key)
            fetch(set_limit, limit=usual)
    except OperationalError as error:
        if not is_busy(error):
            raise
        raise _busy(market) from None


def _busy(market: Market) -> Busy:
    seconds = _wait_seconds.get(settings.LOCK_WAIT_SECONDS)
    return Busy(
        f"Market {market} is busy with a close, an import or another write, "
        f"and was not free within {seconds:g} s. Try again."
    )
