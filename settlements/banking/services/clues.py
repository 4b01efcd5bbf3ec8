"""What the books hold that a batch of entries may refer to. Each kind is loaded once, when needed."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from typing import TypeVar

from django.db.models import Exists, OuterRef, Q, QuerySet

from settlements.banking.models import UNSEEN, BankEntry, BankMatch, MatchKind, Wire, WireStatus
from settlements.banking.ports import CALLS
from settlements.banking.rules.mentions import Mentions, squeezed
from settlements.banking.services.details import account_key, participants_by_account
from settlements.banking.services.expected import Expected, expected_receipts
from settlements.billing.models import OPEN, CollateralKind, CollateralMovement, Invoice, Payment
from settlements.ledger.models import Journal
from settlements.ledger.services import journals_of
from settlements.markets.models import CounterParty, Market, Participant

Keyed = Payment | CollateralMovement
Row = TypeVar("Row")
Key = TypeVar("Key")

NEAR = timedelta(days=3)  # between the date that was keyed and the bank's
LOOK_BACK = timedelta(days=90)


def grouped(rows: Iterable[Row], key: Callable[[Row], Key]) -> dict[Key, list[Row]]:
    found = defaultdict(list)
    for row in rows:
        found[key(row)].append(row)
    return dict(found)


def matched(link: str, *, received: bool) -> Exists:
    """Of the rows that `link` leads to: the bank has shown its credit, or else its debit."""
    sign = Q(amount__gt=0) if received else Q(amount__lt=0)
    return Exists(BankMatch.objects.filter(sign, undone=None, **{link: OuterRef("pk")}))


def sent_wires(market: Market) -> QuerySet[Wire]:
    """A wire that is held may have been in its run's file, so the bank can still show it."""
    gone = Q(status__in=UNSEEN) | Q(confirmed__isnull=False) | Q(returned__isnull=False)
    gone |= Q(status=WireStatus.HELD, run__released__isnull=False)
    return market.wires.filter(gone).select_related("run", "participant").order_by("pk")


def party_of(row: Keyed) -> int:
    return row.participant.counter_party_id if isinstance(row, Payment) else row.counter_party_id


class Clues:
    def __init__(self, market: Market, entries: Sequence[BankEntry]) -> None:
        self.market = market
        self.said = {one.pk: Mentions(one.text, one.sender_reference, one.reference) for one in entries}
        self.since = min(one.date for one in entries) - LOOK_BACK
        self.used: set[Keyed | tuple[Wire, bool]] = set()  # by entries of this batch

    @cached_property
    def _own_numbers(self) -> dict[str, str]:
        """What reads as a number of this market's invoices, issued or not, by its squeezed form."""
        pattern = re.compile(rf"{re.escape(squeezed(self.market.code))}([0-9]{{6,15}})")
        found = (pattern.fullmatch(number) for said in self.said.values() for number in said.numbers)
        return {one[0]: f"{self.market.code}-{one[1]}" for one in found if one}

    @cached_property
    def _invoices(self) -> dict[str, list[Invoice]]:
        wanted = Q(number__in=self._own_numbers.values()) | Q(moved_in=True)
        rows = self.market.invoices.filter(wanted).select_related("participant")
        return grouped(rows, lambda invoice: squeezed(invoice.number))

    def invoices(self, entry: BankEntry) -> list[Invoice]:
        """Those that it names, and that are owed to the operator."""
        return [
            one for same in self.said[entry.pk].numbered(self._invoices) for one in same if one.amount > 0
        ]

    def unissued(self, entry: BankEntry) -> list[str]:
        said = self.said[entry.pk]
        return [] if said.numbered(self._invoices) else said.numbered(self._own_numbers)

    @cached_property
    def open_invoices(self) -> dict[Decimal, list[Invoice]]:
        rows = self.market.invoices.filter(OPEN, amount__gt=0).select_related("participant")
        return grouped(rows, lambda invoice: invoice.outstanding)

    @cached_property
    def calls(self) -> dict[date, list[CounterParty]]:
        days = {day for said in self.said.values() for day in said.calls}
        return CALLS.get().parties_called(self.market, days)

    @cached_property
    def _codes(self) -> dict[str, list[Participant]]:
        """A Counter-Party's code stands for all its participants, unless one of them has it too."""
        everyone = list(self.market.participants.select_related("counter_party").order_by("code"))
        by_party = grouped(everyone, lambda one: one.counter_party.code.upper())
        return by_party | grouped(everyone, lambda one: one.code.upper())

    @cached_property
    def _accounts(self) -> dict[str, list[Participant]]:
        return participants_by_account(self.market)

    def participants(self, entry: BankEntry) -> list[Participant]:
        """Those whose code or bank account it gives. Where one clue narrows another, that decides."""
        clues = Mentions(entry.text, entry.sender_reference).coded(self._codes)
        if self._accounts:
            long = [word for word in self.said[entry.pk].words if len(word) > 6 and word.isalnum()]
            keys = {account_key(word) for word in (entry.other_account, *long) if word}
            clues += [self._accounts[key] for key in sorted(keys) if key in self._accounts]
        named = list(dict.fromkeys(one for clue in clues for one in clue))
        return [one for one in named if all(one in clue for clue in clues)] or named

    @cached_property
    def _keyed(self) -> list[Keyed]:
        """Money in that staff have recorded, and that the bank has not shown."""
        market, made = self.market, (MatchKind.PAYMENT, MatchKind.COLLATERAL)
        payments = market.payments.filter(~matched("payment", received=True)).select_related("participant")
        deposits = market.collateral_movements.filter(
            ~matched("movement", received=True), kind=CollateralKind.CASH
        )
        undone = Q(reversed_by__isnull=False, bank_matches__kind__in=made)  # by undoing an earlier import
        found: list[Keyed] = []
        for rows in (payments, deposits):
            found += (
                rows.filter(date__gte=self.since, amount__gt=0).exclude(undone).order_by("date", "reference")
            )
        return found

    @cached_property
    def _keyed_by_reference(self) -> dict[str, list[Keyed]]:
        return grouped(self._keyed, lambda row: row.reference.upper())

    @cached_property
    def _keyed_by_amount(self) -> dict[Decimal, list[Keyed]]:
        return grouped((row for row in self._keyed if not row.reversed_by_id), lambda row: row.amount)

    def keyed(self, entry: BankEntry) -> list[Keyed]:
        """Under one of its references; or under a word of its text, if the amount is the same too."""
        own, known = (entry.reference.upper(), entry.sender_reference.upper()), self._keyed_by_reference
        return [
            row
            for word in self.said[entry.pk].words
            for row in known.get(word, ())
            if row not in self.used and (word in own or row.amount == entry.amount)
        ]

    def lookalikes(self, entry: BankEntry) -> list[Keyed]:
        same = self._keyed_by_amount.get(entry.amount, ())
        return [row for row in same if row not in self.used and abs(row.date - entry.date) <= NEAR]

    @cached_property
    def _wires(self) -> list[Wire]:
        rows = sent_wires(self.market).filter(date__gte=self.since)
        for received in (True, False):
            self.used.update((wire, received) for wire in rows.filter(matched("wire", received=received)))
        return list(rows)

    @cached_property
    def _wires_out(self) -> list[Wire]:
        """One that is held is matched only by its own reference."""
        return [wire for wire in self._wires if wire.status != WireStatus.HELD]

    @cached_property
    def _wires_by_number(self) -> dict[str, list[Wire]]:
        return grouped(self._wires, lambda wire: squeezed(wire.reference))

    @cached_property
    def _wires_by_amount(self) -> dict[Decimal, list[Wire]]:
        return grouped(self._wires_out, lambda wire: wire.amount)

    @cached_property
    def _runs(self) -> dict[str, list[Wire]]:
        return grouped(self._wires_out, lambda wire: squeezed(wire.run.reference))

    def wires(self, entry: BankEntry) -> list[Wire]:
        """Those that it names, whether or not the bank has shown them."""
        return [wire for same in self.said[entry.pk].numbered(self._wires_by_number) for wire in same]

    def run_wires(self, entry: BankEntry) -> list[Wire]:
        return self.unshown([one for run in self.said[entry.pk].numbered(self._runs) for one in run], entry)

    def wires_of_its_amount(self, entry: BankEntry) -> list[Wire]:
        same = self._wires_by_amount.get(abs(entry.amount), ())
        return self.unshown([wire for wire in same if wire.date <= entry.date], entry)

    def unshown(self, wires: Iterable[Wire], entry: BankEntry) -> list[Wire]:
        return [wire for wire in wires if (wire, entry.amount > 0) not in self.used]

    @cached_property
    def expected(self) -> list[Expected]:
        return expected_receipts(self.market, self.since)

    @cached_property
    def sent_back(self) -> dict[Decimal, list[tuple[Journal, BankEntry]]]:
        """By amount: receipts that staff have returned to their senders, and that the bank has yet to pay."""
        found = defaultdict(list)
        returns = self.market.bank_matches.filter(kind=MatchKind.TO_SENDER, undone=None, date__gte=self.since)
        for match in returns.select_related("entry").order_by("pk"):
            for journal in journals_of(match).filter(~matched("journal", received=False)):
                found[match.amount].append((journal, match.entry))
        return dict(found)
