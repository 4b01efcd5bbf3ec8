"""Payment runs. They are gathered from the ledger, so whatever pays cash out need not know of them."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from datetime import date

from django.contrib.auth.models import User
from django.db import transaction

from settlements.banking.accounts import IN_TRANSIT, UNPAID
from settlements.banking.models import OWED, BankDetails, PaymentRun, Wire, WireLine, WireStatus
from settlements.banking.rulebook import CONFIRM
from settlements.banking.services import outgoing
from settlements.banking.services.details import details_on
from settlements.banking.services.wires import move, owe
from settlements.billing.accounts import CASH
from settlements.billing.ports import PAYOUT_GUARDS
from settlements.jobs.services import Day
from settlements.kernel.approvals import needs_approval
from settlements.kernel.errors import UserError
from settlements.kernel.money import dollars, total
from settlements.ledger.models import Journal
from settlements.ledger.services import Draft, post_all
from settlements.markets.models import Market
from settlements.markets.services import lock
from settlements.store import insert_all, update_all

MOST_LISTED = 50  # an approver is shown so many wires one by one
NO_ACCOUNT = "No bank account was on file."


def make_run(day: Day) -> PaymentRun | None:
    """Gather the cash that has left the books since the last run, and the unpaid wires that can go again."""
    market = day.market
    if not day.calendars.both.is_open(day.date):
        return None
    paid, any_owed = outgoing.since_last_run(day)
    if not (paid or any_owed):
        return None
    details = details_on(market, day.date)
    payees = outgoing.Payees(market, details)
    lines = outgoing.lines_by_payee(day, paid, payees)
    again: dict[outgoing.Payee, list[Wire]] = defaultdict(list)
    for wire in _ready_again(market, details, payees) if any_owed else ():
        again[payees.of_wire(wire)].append(wire)
        lines[payees.of_wire(wire)] += [_carried(line) for line in wire.lines.order_by("pk")]
    if not lines:
        return None

    confirms = day.rules[CONFIRM]
    run = market.payment_runs.create(
        reference=f"RUN{day.date:%Y%m%d}",
        date=day.date,
        confirms=confirms,
        released=None if confirms else day.date,
    )
    wires = {}
    for serial, payee in enumerate(sorted(lines), 1):
        account = details.get(payee.participant_id)
        wires[payee] = Wire(
            market=market,
            run=run,
            reference=f"PAY{day.date:%Y%m%d}-{serial:04}",
            date=day.date,
            counter_party_id=payee.counter_party_id,
            participant_id=payee.participant_id or None,
            amount=total(line.amount for line in lines[payee]),
            details=account,
            status=WireStatus.WAITING if confirms else WireStatus.SENT if account else WireStatus.NO_DETAILS,
        )
    insert_all(list(wires.values()))
    drafts = []
    for payee, wire in wires.items():
        for line in lines[payee]:
            line.wire = wire
        for earlier in again[payee]:
            earlier.status, earlier.resent_in = WireStatus.RESENT, wire
            drafts.append(move(earlier, "wire_resent", UNPAID, CASH))
        if confirms:
            drafts.append(move(wire, "wire_in_transit", CASH, IN_TRANSIT))
    insert_all([line for payee in wires for line in lines[payee]])
    update_all([wire for group in again.values() for wire in group], ["status", "resent_in"])
    post_all(market, day.date, drafts)
    return run


@transaction.atomic
def release_run(
    run: PaymentRun, requested_by: User | None = None, approved_by: User | None = None
) -> PaymentRun:
    """Let a run go to the bank, to the accounts now in force. A wire that cannot go is held, and named."""
    market = lock(run.market)
    run.refresh_from_db()
    if run.released:
        raise UserError(f"{run} was released on {run.released}.")
    waiting = run.wires.filter(status=WireStatus.WAITING).order_by("reference")
    wires = list(waiting.select_related("run", "participant", "counter_party"))
    _take_back_reversed(market, wires, IN_TRANSIT)
    details, barred = details_on(market, market.business_date), _barred(market)
    for wire in (wire for wire in wires if wire.amount):
        wire.details = details.get(wire.participant_id or 0)
        if (wire.participant or wire).counter_party_id in barred:
            owe(market, wire, WireStatus.HELD, "Its Counter-Party has overdue debts.")
        elif wire.details is None:
            owe(market, wire, WireStatus.HELD, NO_ACCOUNT)
        else:
            wire.status = WireStatus.SENT
        wire.send_again = wire.status == WireStatus.HELD  # it goes by itself, once it can
    update_all(wires, ["status", "details", "send_again"])
    _approve(run, wires)
    run.released, run.requested_by, run.approved_by = market.business_date, requested_by, approved_by
    run.save(update_fields=["released", "requested_by", "approved_by"])
    return run


def left_out(run: PaymentRun) -> list[str]:
    """A sentence for each wire that is in the run, and not in its file."""
    wires = run.wires.filter(details=None).exclude(status=WireStatus.CANCELLED)
    wires |= run.wires.filter(owed_from__isnull=False, returned=None)
    return [
        f"{wire.payee}'s {dollars(wire.amount)} is not in the payment file. {wire.reason or NO_ACCOUNT}"
        for wire in wires.select_related("participant", "counter_party").order_by("reference")
    ]


def find_run(market: Market, day: date) -> PaymentRun:
    if run := market.payment_runs.filter(date=day).first():
        return run
    raise UserError(f"{market} has no payment run of {day}. A run is made when a payout day closes.")


def _ready_again(market: Market, details: Mapping[int, BankDetails], payees: outgoing.Payees) -> list[Wire]:
    """An unpaid wire waits for staff's word. For one that was returned, another account is enough."""
    owed = list(market.wires.filter(status__in=OWED).select_related("details").order_by("pk"))
    _take_back_reversed(market, owed, UNPAID)
    barred, ready = _barred(market), []
    for wire in owed:
        payee = payees.of_wire(wire)
        account = details.get(payee.participant_id)
        wanted = account and (wire.send_again or (wire.returned and account != wire.details))
        if wanted and wire.amount and payee.counter_party_id not in barred:
            ready.append(wire)
    return ready


def _barred(market: Market) -> set[int]:
    return {party for guard in PAYOUT_GUARDS.get() for party in guard.parties_not_to_pay(market)}


def _carried(line: WireLine) -> WireLine:
    again = copy(line)
    again.pk, again.first_in_id = None, line.first_in_id or line.wire_id
    return again


def _take_back_reversed(market: Market, wires: Sequence[Wire], account: str) -> None:
    """Take off unsent wires what has been reversed since, which would otherwise be in cash twice."""
    by_id = {wire.pk: wire for wire in wires}
    lines = WireLine.objects.filter(wire__in=by_id).exclude(journal=None)
    reversals = Journal.objects.filter(reverses__in=lines.values("journal"))
    untaken = reversals.exclude(pk__in=lines.values("journal"))
    for reversal in untaken.order_by("pk"):
        line = lines.get(journal=reversal.reverses_id)
        wire, back = by_id[line.wire_id], -line.amount
        kind = WireLine.Pays.REVERSAL
        wire.lines.create(kind=kind, reference=line.reference, owed=back, amount=back, journal=reversal)
        wire.amount += back
        wire.status = wire.status if wire.amount else WireStatus.CANCELLED
        wire.save(update_fields=["amount", "status"])
        draft = Draft("wire_reduced", wire.reference, key=(wire.reference, line.reference), cause=wire)
        post_all(market, market.business_date, [draft.add({account: -back, CASH: back}, wire.reference)])


def _approve(run: PaymentRun, wires: Sequence[Wire]) -> None:
    going = [wire for wire in wires if wire.status == WireStatus.SENT]
    amount, sentences = total(wire.amount for wire in going), list(_sentences(wires))
    whole = [(one.reference, f"{one.amount:.2f}", one.status, one.details_id) for one in wires]
    needs_approval(
        f"Release {run.reference}, which pays {dollars(amount)}. Wires: {len(going):,}",
        "banking.release_run",
        run=run.reference,
        amount=amount,
        wires=hashlib.sha256(repr([tuple(map(str, row)) for row in whole]).encode()).hexdigest(),
    )
    for sentence in sentences[:MOST_LISTED]:
        needs_approval(sentence)


def _sentences(wires: Sequence[Wire]) -> Iterable[str]:
    """Those that do not go come first, and then the largest."""
    for wire in sorted(wires, key=lambda wire: (wire.status == WireStatus.SENT, -wire.amount)):
        if wire.details and wire.status == WireStatus.SENT:
            ending = wire.details.account_ending
            yield f"Pay {wire.payee} {dollars(wire.amount)}, to the account ending {ending}"
        elif wire.amount:
            yield f"Hold {wire.payee}'s {dollars(wire.amount)}. {wire.reason}"
