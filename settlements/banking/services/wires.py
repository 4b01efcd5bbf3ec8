"""What becomes of a wire: the bank shows it, or it comes back, or staff hold it."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from django.db import transaction
from django.db.models import Q, QuerySet

from settlements.banking.accounts import IN_TRANSIT, UNPAID
from settlements.banking.models import OWED, UNSEEN, Wire, WireStatus
from settlements.billing.accounts import CASH
from settlements.kernel.approvals import needs_approval
from settlements.kernel.errors import UserError
from settlements.kernel.money import dollars
from settlements.ledger.services import Draft, journals_of, post_all
from settlements.markets.models import Market
from settlements.markets.services import lock
from settlements.notices.services import notify
from settlements.store import update_all


def unseen_wires(market: Market) -> QuerySet[Wire]:
    """Those that have gone out, and whose debit no bank statement has shown, oldest first.

    Where `wire.run.confirms`, the ledger's cash still holds the amount. Otherwise it has left it already.
    """
    gone = Q(status__in=UNSEEN) | Q(returned__isnull=False, confirmed=None)
    return market.wires.filter(gone).select_related("run", "participant", "counter_party").order_by("pk")


def confirm_wire(wire: Wire, day: date) -> Wire:
    """The bank showed it leaving on `day`. Saying so again changes nothing."""
    confirm_wires(wire.market, [(wire, day)])
    wire.refresh_from_db()
    return wire


@transaction.atomic
def confirm_wires(market: Market, seen: Sequence[tuple[Wire, date]]) -> None:
    """As `confirm_wire`, for many in a few queries. Journals are posted on the open day."""
    lock(market)
    days = {wire.pk: day for wire, day in seen}
    wires = list(market.wires.filter(pk__in=days, confirmed=None).select_related("run").order_by("pk"))
    drafts = []
    for wire in wires:
        if wire.status in UNSEEN or _may_have_gone(wire):
            drafts.append(move(wire, "wire_confirmed", _account(wire), CASH))
            wire.status, wire.owed_from, wire.send_again = WireStatus.CONFIRMED, None, False
        elif not wire.returned:  # the return of one may be read before its debit
            raise UserError(f"{wire} was never sent: it is {_state(wire)}.")
        wire.confirmed = days[wire.pk]
    update_all(wires, ["status", "confirmed", "owed_from", "send_again"])
    post_all(market, market.business_date, drafts)


@transaction.atomic
def return_wire(wire: Wire, day: date, reason: str = "") -> Wire:
    """The bank gave it back on `day`, so it is owed again. Saying so again changes nothing."""
    market = _locked(wire)
    if wire.returned:
        return wire
    if wire.status not in (*UNSEEN, WireStatus.CONFIRMED) and not _may_have_gone(wire):
        raise UserError(f"{wire} was never sent: it is {_state(wire)}.")
    wire.returned = day
    owe(market, wire, WireStatus.RETURNED, reason.strip() or "The bank returned it.")
    body = f"{wire} of {dollars(wire.amount)} to {wire.payee} came back. Please check your bank details."
    data = {"wire": wire.reference, "payee": wire.payee, "amount": wire.amount, "date": day}
    subject = f"{wire} was returned"
    notify(wire.counter_party, "wire_returned", wire.reference, subject, body, about=wire, data=data)
    return wire


def return_stands(wire: Wire, amount: Decimal) -> str:
    """Why its return of `amount` cannot be taken back, if it cannot."""
    if wire.status == WireStatus.RETURNED and wire.amount == amount:
        return ""
    since = "sent again" if wire.status == WireStatus.RESENT else "reduced"
    return f"{wire} has been {since} since it came back, so it stays returned."


def forget_showing(market: Market, wire: Wire, *, returned: bool) -> str:
    """Take back the bank's credit for it, or else its debit. The caller holds the lock."""
    wire.refresh_from_db()
    before = _account(wire)
    setattr(wire, "returned" if returned else "confirmed", None)
    if not wire.returned:
        if wire.confirmed:
            wire.status = WireStatus.CONFIRMED
        elif journals_of(wire).filter(kind="wire_held").exists():
            wire.status = WireStatus.HELD
        else:
            wire.status = WireStatus.SENT if wire.details_id else WireStatus.NO_DETAILS
        held = wire.status == WireStatus.HELD
        wire.owed_from, wire.send_again = market.business_date if held else None, False
        wire.reason = wire.reason if held else ""
    wire.save(update_fields=["status", "confirmed", "returned", "owed_from", "reason", "send_again"])
    post_all(market, market.business_date, [move(wire, "wire_unshown", before, _account(wire))])
    return f"{wire} of {dollars(wire.amount)} is no longer shown as {'returned' if returned else 'paid'}."


@transaction.atomic
def hold_wire(wire: Wire, reason: str) -> Wire:
    """Take out of its run a wire that has not reached the bank. It stays owed."""
    market = _locked(wire)
    if wire.status not in (*UNSEEN, WireStatus.WAITING):
        raise UserError(f"{wire} cannot be held: it is {_state(wire)}.")
    if not reason.strip():
        raise UserError(f"Give a reason for holding {wire}.")
    if wire.status != WireStatus.WAITING:  # if it did go, it would be paid twice
        _approve(wire, "banking.hold_wire", "as never paid, and owe it again")
    owe(market, wire, WireStatus.HELD, reason.strip())
    return wire


@transaction.atomic
def send_again(wire: Wire) -> Wire:
    """Put a held or returned wire in the next run, though its participant's account has not changed."""
    _locked(wire)
    if wire.status not in OWED or wire.send_again:
        state = "marked for the next run already" if wire.status in OWED else _state(wire)
        raise UserError(f"{wire} cannot be sent again: it is {state}.")
    _approve(wire, "banking.send_again", "into the next payment run")
    wire.send_again = True
    wire.save(update_fields=["send_again"])
    return wire


def owe(market: Market, wire: Wire, status: str, reason: str) -> None:
    source = _account(wire)
    wire.status, wire.reason, wire.owed_from = status, reason, market.business_date
    wire.save(update_fields=["status", "reason", "owed_from", "returned", "details"])
    post_all(market, market.business_date, [move(wire, f"wire_{status}", source, UNPAID)])


def move(wire: Wire, kind: str, debit: str, credit: str) -> Draft:
    """What the bank shows may be undone, and then come again. One account twice posts nothing."""
    once = kind not in ("wire_confirmed", "wire_returned", "wire_unshown")
    draft = Draft(kind, wire.reference, key=(wire.reference,), once=once, cause=wire)
    return draft.add({debit: wire.amount}, wire.reference).add({credit: -wire.amount}, wire.reference)


def _account(wire: Wire) -> str:
    """The account that holds its amount as a credit. That is `cash` once it counts as paid."""
    if wire.status in OWED:
        return UNPAID
    return IN_TRANSIT if wire.run.confirms and wire.status in (*UNSEEN, WireStatus.WAITING) else CASH


def _may_have_gone(wire: Wire) -> bool:
    """Staff may hold a wire too late, when the bank has its file."""
    return wire.status == WireStatus.HELD and wire.run.released is not None


def _approve(wire: Wire, act_id: str, what: str) -> None:
    act = f"Take {wire} of {dollars(wire.amount)} to {wire.payee} {what}"
    needs_approval(act, act_id, wire=wire.reference, amount=wire.amount, payee=wire.payee)


def _locked(wire: Wire) -> Market:
    market = lock(wire.market)
    wire.refresh_from_db()
    return market


def _state(wire: Wire) -> str:
    return wire.get_status_display().lower()
