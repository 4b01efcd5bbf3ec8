"""Clearing the suspense account by hand. An amount, where given, is above 0 and splits the entry."""

from decimal import Decimal
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Q, Sum

from settlements.banking.accounts import BANK_FEES, BANK_INTEREST, SUSPENSE
from settlements.banking.models import BankEntry, BankMatch, EntryStatus, MatchKind
from settlements.banking.ports import CALLS
from settlements.banking.rules.mentions import Mentions
from settlements.banking.services.clerk import Clerk
from settlements.banking.services.clues import Clues, matched, party_of, sent_wires
from settlements.banking.services.debits import match_reversed
from settlements.banking.services.wires import forget_showing, return_stands
from settlements.billing.accounts import CASH
from settlements.billing.models import CollateralKind, Invoice, PaidBy
from settlements.billing.services.corrections import record_correction
from settlements.billing.services.payments import require_payable
from settlements.kernel.approvals import needs_approval
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO, dollars, require_amount
from settlements.ledger.models import Entry
from settlements.ledger.services import post
from settlements.markets.models import CounterParty, Participant
from settlements.markets.services import lock

OWN_ACCOUNTS = {MatchKind.FEE.value: BANK_FEES, MatchKind.INTEREST.value: BANK_INTEREST}


@transaction.atomic
def assign(
    entry: BankEntry,
    participant: Participant | None = None,
    invoice: Invoice | None = None,
    amount: Decimal | None = None,
    reason: str = "",
) -> BankEntry:
    """Book a receipt as a participant's payment, with the bank's date."""
    clerk, part = _open(entry, amount, receipt=True)
    if not (payer := participant or (invoice.participant if invoice else None)):
        raise UserError("Name a participant or an invoice.")
    if invoice:
        require_payable(payer, invoice.number, may_be_ahead=False)
    _require_not_keyed(entry, payer.counter_party_id, reason)
    clerk.pay(entry, payer, reason or "Staff assigned it.", invoice.number if invoice else "", part)
    return _done(clerk, entry)


@transaction.atomic
def post_as_collateral(
    entry: BankEntry,
    counter_party: CounterParty | None = None,
    call: str = "",
    amount: Decimal | None = None,
    reason: str = "",
) -> BankEntry:
    """Post a receipt as cash collateral, which meets its Counter-Party's calls."""
    clerk, part = _open(entry, amount, receipt=True)
    if call:
        called = CALLS.get().parties_called(clerk.market, Mentions(call).calls)
        parties = [one for same in called.values() for one in same if counter_party in (None, one)]
        if not parties:
            raise UserError(f"There is no call {call}{f' on {counter_party}' if counter_party else ''}.")
        if len(parties) > 1:
            raise UserError(f"{call} was made on {', '.join(map(str, parties))}. Name the Counter-Party.")
        [counter_party] = parties
    if not counter_party:
        raise UserError("Name a Counter-Party or a call.")
    _require_not_keyed(entry, counter_party.pk, reason)
    clerk.post_collateral(
        entry, counter_party, reason or f"Staff assigned it to {call or counter_party}.", part
    )
    return _done(clerk, entry)


@transaction.atomic
def book_as(entry: BankEntry, kind: str, amount: Decimal | None = None, reason: str = "") -> BankEntry:
    """Book it to the operator, as the bank's `fee` or `interest`."""
    clerk, part = _open(entry, amount)
    act = f"Book {dollars(part)} of {entry} as the bank's {kind}"
    needs_approval(act, "banking.book_as", entry=entry.number, kind=kind, amount=part)
    clerk.match(entry, kind, reason or "Staff booked it.", part, account=OWN_ACCOUNTS[kind])
    return _done(clerk, entry)


@transaction.atomic
def return_to_sender(entry: BankEntry, reason: str, amount: Decimal | None = None) -> BankEntry:
    """Take a receipt out of cash. Staff have the bank send it back, and its debit is matched in turn."""
    clerk, part = _open(entry, amount, receipt=True)
    if not reason.strip():
        raise UserError(f"Give a reason for returning {entry}.")
    act = f"Return {dollars(part)} of {entry} to its sender. Reason: {reason}"
    needs_approval(act, "banking.return_to_sender", entry=entry.number, amount=part, reason=reason)
    clerk.match(entry, MatchKind.TO_SENDER, reason, part)
    return _done(clerk, entry)


@transaction.atomic
def reverse_returned(
    entry: BankEntry, requested_by: User | None = None, approved_by: User | None = None
) -> BankEntry:
    """Make the `reverse_payment` that a returned wire proposes."""
    clerk, _ = _open(entry, None)
    if not entry.to_reverse or entry.in_suspense != entry.amount:
        raise UserError(f"{entry} proposes no reversal.")
    people: dict[str, Any] = {"requested_by": requested_by, "approved_by": approved_by}
    reason = f"The bank returned it on {entry.date}."
    for payment in clerk.market.payments.filter(reference__in=entry.to_reverse, reversed_by=None).order_by(
        "pk"
    ):
        reference = f"{entry.number}/{payment.reference}"[:200]
        record_correction(clerk.market, reference, "reverse_payment", payment.reference, reason, **people)
    entry.refresh_from_db()
    if entry.to_reverse:
        match_reversed(clerk, entry)
    return _done(clerk, entry)


@transaction.atomic
def match_to(entry: BankEntry, reference: str, reason: str = "") -> BankEntry:
    """Say that it is on the books already: as a payment, collateral, a wire, another entry or a journal.

    It is matched for that row's amount. A journal is named by its key, or a manual one by its reference.
    """
    clerk, left = _open(entry, None)
    market, received, reason = clerk.market, entry.amount > 0, reason or "Staff matched it."

    def require_room(row: object, amount: Decimal) -> Decimal:
        if not 0 < amount / left <= 1:
            raise UserError(f"{row} is for {dollars(amount)}, but {dollars(left)} of {entry} is in suspense.")
        return amount

    cash = market.collateral_movements.filter(kind=CollateralKind.CASH, refusal="")
    for link, rows in (("payment", market.payments.all()), ("movement", cash)):
        if row := rows.filter(~matched(link, received=received), reference=reference).first():
            amount = require_room(row, -row.amount if row.reversed_by_id and not received else row.amount)
            payer = getattr(row, "participant", None)
            clerk.match(
                entry, MatchKind.ON_BOOKS, reason, amount, account=CASH, participant=payer, **{link: row}
            )
            return _done(clerk, entry)
    if wire := sent_wires(market).filter(~matched("wire", received=received), reference=reference).first():
        require_room(wire, wire.amount.copy_sign(left))
        clerk.match_wire(entry, wire, reason)
    elif other := market.bank_entries.filter(number=reference, status=EntryStatus.SUSPENSE).first():
        if other.in_suspense != -left:
            raise UserError(f"{other} has {dollars(other.in_suspense)} in suspense, not {dollars(-left)}.")
        clerk.offset(entry, other, reason)
    else:
        named = Q(key=reference) | Q(kind="manual", key=f"manual:{reference}")
        journal = market.journals.filter(named).exclude(cause_type=entry._meta.label_lower).first()
        moved = Entry.objects.filter(journal=journal, account__code=CASH).aggregate(net=Sum("amount"))["net"]
        shown = journal and journal.bank_matches.filter(undone=None).aggregate(net=Sum("amount"))["net"]
        if not journal or (shown and shown == moved):
            raise UserError(f"Nothing on the books has the reference {reference} and is still to be matched.")
        rest = (moved or ZERO) - (shown or ZERO)
        if journal.kind == PaidBy.COLLATERAL and left > 0:  # several issuers may pay one draw
            rest = min(rest, left)
        clerk.match(entry, MatchKind.ON_BOOKS, reason, require_room(reference, rest), journal=journal)
    return _done(clerk, entry)


@transaction.atomic
def unmatch(entry: BankEntry, reason: str) -> BankEntry:
    """Put back into suspense what was matched wrongly. What it booked for a party must be reversed first."""
    market = lock(entry.market)
    entry.refresh_from_db()
    if not reason.strip():
        raise UserError(f"Give a reason for putting {entry} back into suspense.")
    standing = list(entry.matches.filter(undone=None).order_by("pk"))
    obstacles = {match: _obstacle(match) for match in standing}
    if not (matches := [match for match in standing if not obstacles[match]]):
        raise UserError(next(iter(obstacles.values()), f"{entry} is not matched."))
    if entry.date > market.business_date:
        raise UserError(f"{entry} is dated {entry.date}. It can go into suspense from that day.")
    amount = sum((match.amount for match in matches), ZERO)
    act = f"Put {dollars(amount)} of {entry} back into suspense. Reason: {reason}"
    needs_approval(act, "banking.unmatch", entry=entry.number, amount=amount, reason=reason)
    clerk = Clerk(market)
    if len(matches) == len(standing):
        entry.participant = None
    for match in matches:
        put_back(clerk, entry, match, reason)
        if other := match.other_entry:
            put_back(clerk, other, other.matches.get(other_entry=entry, undone=None), reason)
    return _done(clerk, entry)


def put_back(clerk: Clerk, entry: BankEntry, match: BankMatch, reason: str) -> None:
    market = clerk.market
    match.undone = market.business_date
    match.save(update_fields=["undone"])
    if match.wire:
        forget_showing(market, match.wire, returned=match.amount > 0)
    if match.kind == MatchKind.TO_SENDER or match.kind in OWN_ACCOUNTS:
        amounts = {OWN_ACCOUNTS.get(match.kind, CASH): match.amount, SUSPENSE: -match.amount}
        cause = match if match.kind == MatchKind.TO_SENDER else entry
        post(market, match.undone, "bank_unmatched", reason, amounts, key=(entry.number,), cause=cause)
        entry.in_suspense += match.amount
        clerk.suspend(entry, reason, ZERO)
    else:
        clerk.suspend(entry, reason, match.amount)


def _obstacle(match: BankMatch) -> str:
    made = match.payment or match.movement
    if made and match.kind != MatchKind.ON_BOOKS and not made.reversed_by_id:
        return f"{match.entry} booked {made}. Reverse that first."
    if match.wire and match.amount > 0:
        return return_stands(match.wire, match.amount)
    if match.kind == MatchKind.TO_SENDER:
        paid = match.market.bank_matches.filter(journal__cause_type=match._meta.label_lower, undone=None)
        if paid.filter(journal__cause_id=match.pk).exists():
            return f"The bank has sent {match.entry} back."
    return ""


def _require_not_keyed(entry: BankEntry, party: int, reason: str) -> None:
    alike = [row for row in Clues(entry.market, [entry]).lookalikes(entry) if party_of(row) == party]
    if alike and not reason.strip():
        raise UserError(
            f"{alike[0]} was keyed for {alike[0].date} with the same amount, and the bank has not shown it. "
            "Match this entry to it, or give a reason for booking both."
        )


def _open(entry: BankEntry, amount: Decimal | None, *, receipt: bool = False) -> tuple[Clerk, Decimal]:
    """The part to clear, signed like the entry."""
    market = lock(entry.market)
    entry.refresh_from_db()
    if entry.status != EntryStatus.SUSPENSE:
        raise UserError(f"{entry} is not in suspense. Its status is: {entry.get_status_display().lower()}.")
    if receipt and entry.amount < 0:
        raise UserError(f"{entry} is a debit, and this is only for money received.")
    left = abs(entry.in_suspense)
    if amount is not None and not 0 < require_amount(amount) <= left:
        raise UserError(f"Give an amount above 0 and up to {dollars(left)}, which is what is in suspense.")
    return Clerk(market), (amount or left).copy_sign(entry.amount)


def _done(clerk: Clerk, entry: BankEntry) -> BankEntry:
    clerk.write()
    entry.refresh_from_db()
    return entry
