"""Matching entries to the books. Each rule acts only if it has one answer; the rest goes to suspense."""

from collections import Counter
from collections.abc import Callable, Sequence
from datetime import date

from django.db.models import Exists, OuterRef, Q, QuerySet

from settlements.banking.models import BankEntry, BankMatch, EntryStatus, MatchKind
from settlements.banking.services import debits
from settlements.banking.services.clerk import Clerk
from settlements.banking.services.clues import Clues, Keyed, party_of
from settlements.banking.services.expected import ARRIVES_WITHIN
from settlements.billing.models import Invoice, Payment
from settlements.billing.services.payments import is_still_to_come
from settlements.jobs.services import Day
from settlements.kernel.money import dollars
from settlements.markets.models import Market, Participant
from settlements.store import fetch

# True if the rule has matched the entry, False if it has no answer, or why staff must decide.
Outcome = bool | str
Rule = Callable[[Clerk, Clues, BankEntry], Outcome]

UNKNOWN = "It names no invoice, call or participant, and no single open invoice has its amount."
_ANY_OPEN = (
    "SELECT FROM banking_bankentry WHERE market_id = %(market)s AND status IN ('waiting', 'suspense') LIMIT 1"
)


def match_entries(market: Market, entries: Sequence[BankEntry], *, closing: bool = False) -> None:
    """Match what is waiting or in suspense. The caller holds the market's lock.

    As for payments, an entry from before the books began waits for the first close. One that is dated ahead
    is matched now if no later event could change the answer, and its payment then waits for its day.
    """
    earliest = date.min if market.last_closed or closing else market.start
    due = {entry for entry in entries if earliest <= entry.date <= market.business_date}
    clerk, ordered = Clerk(market), sorted(entries, key=lambda entry: (entry.date, entry.pk))
    if receipts := [entry for entry in ordered if entry.amount > 0]:
        clerk.look_up(receipts)
        clues = Clues(market, receipts)
        # References go first throughout, so that no lookalike takes a payment whose own entry is here too.
        left = _apply([keyed_by_reference], clerk, clues, receipts, due)
        left = _apply([returned_wire, expected_otherwise, named_in_text], clerk, clues, left, due)
        clerk.write()  # what is open has changed
        if left := [entry for entry in left if entry in due and entry.status == EntryStatus.WAITING]:
            _by_amount(clerk, clues, left)
            clerk.write()
    if paid_out := [entry for entry in ordered if entry.amount < 0 and entry in due]:
        debits.match_debits(clerk, paid_out)
        clerk.write()


def _apply(
    rules: Sequence[Rule], clerk: Clerk, clues: Clues, entries: Sequence[BankEntry], due: set[BankEntry]
) -> list[BankEntry]:
    """Returns those for which no rule has anything to say."""
    left = []
    for entry in entries:
        if entry not in due and (entry.returned or clues.wires(entry) or clues.unissued(entry)):
            continue
        outcome = next(filter(None, (rule(clerk, clues, entry) for rule in rules)), False)
        if not outcome:
            left.append(entry)
        elif isinstance(outcome, str) and entry in due:
            clerk.suspend(entry, outcome)
    return left


def keyed_by_reference(clerk: Clerk, clues: Clues, entry: BankEntry) -> Outcome:
    """This comes before the invoice that an entry names, or a keyed payment would be booked twice."""
    if not (keyed := clues.keyed(entry)):
        return False
    if same := [row for row in keyed if row.amount == entry.amount and not row.reversed_by_id]:
        return _link(clerk, clues, entry, same[0], f"{same[0]} was keyed with its reference.")
    state = "was reversed" if keyed[0].reversed_by_id else f"is for {dollars(keyed[0].amount)}"
    return f"{keyed[0]} has its reference, but {state}."


def _link(clerk: Clerk, clues: Clues, entry: BankEntry, row: Keyed, reason: str) -> bool:
    clues.used.add(row)
    if isinstance(row, Payment):
        clerk.match(entry, MatchKind.ON_BOOKS, reason, participant=row.participant, payment=row)
    else:
        clerk.match(entry, MatchKind.ON_BOOKS, reason, movement=row)
    return True


def expected_otherwise(clerk: Clerk, clues: Clues, entry: BankEntry) -> Outcome:
    """The ledger has a draw on an instrument, or a deposit in the fund, in its cash already."""
    if not clues.expected:
        return False
    named = [one for one in clues.expected if one.reference.upper() in clues.said[entry.pk].words]
    if exact := next((one for one in named if one.amount == entry.amount and one.parts), None):
        clues.expected.remove(exact)
        for journal, amount in exact.parts:
            clerk.match(entry, MatchKind.ON_BOOKS, f"It is {exact.what}.", amount, journal=journal)
        return True
    doubts = [one for one in named if len(one.reference) > 2 and not one.reference.isdigit()]
    for one in clues.expected:
        if one.amount == entry.amount and abs(entry.date - one.date) <= ARRIVES_WITHIN:
            payers = [*clues.participants(entry), *(each.participant for each in clues.invoices(entry))]
            if one in named or not payers or one.counter_party_id in {x.counter_party_id for x in payers}:
                doubts.insert(0, one)
    if not doubts:
        return False
    keys = ", ".join(dict.fromkeys(journal.key for journal, _ in doubts[0].parts if journal.key))
    booked = f"is on the books as {keys}" if keys else "is booked when its day closes"
    return f"It may be {doubts[0].what}, for {dollars(doubts[0].amount)}, which {booked}."


def returned_wire(clerk: Clerk, clues: Clues, entry: BankEntry) -> Outcome:
    """A payout that comes back names its payee, and must not pass for that one's payment."""
    named = clues.wires(entry)
    if not (named or entry.returned):
        return False
    found = [wire for wire in clues.unshown(named, entry) if wire.amount == entry.amount]
    if not named:
        if clues.invoices(entry) or clues.said[entry.pk].calls:  # a payer's second try, after a return
            return False
        payees = clues.participants(entry)
        found = [wire for wire in clues.wires_of_its_amount(entry) if wire.participant in payees]
    if len(found) != 1:
        if named:
            return f"It names {named[0]} of {dollars(named[0].amount)}, but is not simply its return."
        return "It is marked as a return, and no single wire fits it."
    clues.used.add((found[0], True))
    clerk.match_wire(entry, found[0], f"It returns {found[0]}.")
    return True


def named_in_text(clerk: Clerk, clues: Clues, entry: BankEntry) -> Outcome:
    if entry.mixed:
        return "It holds several transfers, and the bank does not give their amounts."
    invoices = clues.invoices(entry)
    if clues.said[entry.pk].calls:
        return "It names both an invoice and a call." if invoices else _for_call(clerk, clues, entry)
    if len({invoice.participant_id for invoice in invoices}) == 1:
        payer = invoices[0].participant
        return _keyed_otherwise(clerk, clues, entry, payer, invoices) or _pay_invoices(clerk, entry, invoices)
    if len(named := clues.participants(entry)) != 1:
        return False
    [payer] = named
    if outcome := _keyed_otherwise(clerk, clues, entry, payer, invoices):
        return outcome
    ahead = [number for number in clues.unissued(entry)[:1] if is_still_to_come(clerk.market, number)]
    own = [invoice.number for invoice in invoices if invoice.participant_id == payer.pk]
    clerk.pay(entry, payer, f"It gives the code or the bank account of {payer}.", next(iter(own + ahead), ""))
    return True


def _pay_invoices(clerk: Clerk, entry: BankEntry, invoices: Sequence[Invoice]) -> bool:
    """In the order in which they are named. The last takes whatever is left."""
    invoices, left = [one for one in invoices if one.outstanding] or invoices[:1], entry.amount
    for invoice in invoices:
        if part := left if invoice is invoices[-1] else min(left, invoice.outstanding):
            clerk.pay(entry, invoice.participant, f"It names invoice {invoice}.", invoice.number, part)
            left -= part
    return True


def _for_call(clerk: Clerk, clues: Clues, entry: BankEntry) -> Outcome:
    days, named = clues.said[entry.pk].calls, clues.participants(entry)
    parties = {party for day in days for party in clues.calls.get(day, ())}
    if named:
        parties = {party for party in parties if party.pk in {one.counter_party_id for one in named}}
    if len(parties) != 1:
        return f"It names a call, but {'several' if parties else 'no'} calls on file fit it."
    [party] = parties
    payer = named[0] if len(named) == 1 else None
    alike = [row for row in clues.lookalikes(entry) if party_of(row) == party.pk]
    if outcome := _same_or_doubtful(clerk, clues, entry, alike, set()):
        return outcome
    clerk.post_collateral(entry, party, f"It names the call on {party} of {days[0]}.", payer=payer)
    return True


def _keyed_otherwise(
    clerk: Clerk, clues: Clues, entry: BankEntry, payer: Participant, invoices: Sequence[Invoice]
) -> Outcome:
    """Staff may have keyed it under a reference of their own."""
    numbers = {invoice.number for invoice in invoices}

    def fits(row: Keyed) -> bool:
        if not isinstance(row, Payment):
            return not numbers and row.counter_party_id == payer.counter_party_id
        for_another = numbers and row.invoice_number and row.invoice_number not in numbers
        return row.participant_id == payer.pk and not for_another

    return _same_or_doubtful(clerk, clues, entry, list(filter(fits, clues.lookalikes(entry))), numbers)


def _same_or_doubtful(
    clerk: Clerk, clues: Clues, entry: BankEntry, alike: Sequence[Keyed], numbers: set[str]
) -> Outcome:
    for row in alike:
        if row.date == entry.date or (isinstance(row, Payment) and row.invoice_number in numbers):
            return _link(clerk, clues, entry, row, f"{row} was keyed for the same payer and amount.")
    return bool(alike) and _may_be(alike[0])


def _may_be(row: Keyed) -> str:
    return f"It may be {row}, which was keyed for {row.date} with the same amount."


def _by_amount(clerk: Clerk, clues: Clues, entries: Sequence[BankEntry]) -> None:
    rivals = Counter(entry.amount for entry in entries)
    for entry in entries:
        named = clues.participants(entry)
        fitting = [one for one in clues.open_invoices.get(entry.amount, ()) if one.issued <= entry.date]
        if alike := clues.lookalikes(entry):
            clerk.suspend(entry, _may_be(alike[0]))
        elif len(fitting) != 1 or (named and fitting[0].participant not in named):
            several = f"It may be from any of {', '.join(one.code for one in named[:10])}."
            clerk.suspend(entry, several if named else UNKNOWN)
        elif rivals[entry.amount] > 1:
            clerk.suspend(entry, f"It has the amount of invoice {fitting[0]}, but so has another receipt.")
        else:
            reason = f"Invoice {fitting[0]} is the only one that is open for its amount."
            clerk.pay(entry, fitting[0].participant, reason, fitting[0].number)


def _untouched(market: Market) -> QuerySet[BankEntry]:
    """What is in suspense, unless staff have begun to clear it or have put it back there."""
    decided = Exists(BankMatch.objects.filter(entry=OuterRef("pk")))
    return market.bank_entries.filter(~decided, status=EntryStatus.SUSPENSE)


def has_open_entries(day: Day) -> bool:
    return bool(fetch(_ANY_OPEN, market=day.market.pk))


def match_due(market: Market) -> None:
    """Match what has waited for today, and try again what is in suspense.

    Today's debits wait until today has closed, since its payment run is made then.
    """
    today = market.business_date
    due = Q(date__lt=today) | Q(date=today, amount__gt=0)
    entries = [*market.bank_entries.filter(due, status=EntryStatus.WAITING), *_untouched(market)]
    match_entries(market, entries, closing=True)


def follow_payments(market: Market) -> None:
    """Clear from suspense what a payment that was just booked or reversed explains. No money is booked."""
    if not fetch(_ANY_OPEN, market=market.pk) or not (entries := list(_untouched(market).order_by("pk"))):
        return
    clerk, clues = Clerk(market), Clues(market, entries)
    for entry in entries:
        if entry.to_reverse:
            debits.match_reversed(clerk, entry)
        elif entry.amount > 0:
            keyed_by_reference(clerk, clues, entry)
    clerk.write()
