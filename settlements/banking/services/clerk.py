"""The one way in which bank entries reach the books, so that they, their matches and the ledger agree."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from settlements.banking.accounts import SUSPENSE
from settlements.banking.models import BankEntry, BankMatch, EntryStatus, MatchKind, Wire
from settlements.banking.services.wires import confirm_wires, return_wire
from settlements.billing.accounts import CASH
from settlements.billing.models import CollateralMovement, Payment
from settlements.billing.services import record_collateral, take_in
from settlements.kernel.money import ZERO
from settlements.ledger.services import Draft, post_all
from settlements.markets.models import CounterParty, Market, Participant
from settlements.store import insert_all, update_all


class Clerk:
    """A unit of work on a locked market: decisions gather in memory, and `write` stores them in bulk."""

    def __init__(self, market: Market) -> None:
        self.market = market
        self._used: set[str] = set()
        self._looked_up: set[str] = set()
        self._begin()

    def _begin(self) -> None:
        self._entries: dict[int, BankEntry] = {}
        self._matches: list[BankMatch] = []
        self._drafts: list[Draft] = []
        self._payments: list[Payment] = []
        self._movements: list[CollateralMovement] = []
        self._wires: list[tuple[Wire, BankEntry]] = []

    def suspend(self, entry: BankEntry, note: str, amount: Decimal | None = None) -> None:
        """Put an entry that is waiting into suspense, or `amount` of one that was matched."""
        if amount is None:
            amount = entry.amount if entry.status == EntryStatus.WAITING else ZERO
        entry.status, entry.note, entry.in_suspense = EntryStatus.SUSPENSE, note, entry.in_suspense + amount
        self._entries[entry.pk] = entry
        if amount:
            draft = Draft("bank_suspense", entry.number, key=(entry.number,), cause=entry)
            self._drafts.append(draft.add({CASH: amount, SUSPENSE: -amount}, entry.number))

    def match(
        self,
        entry: BankEntry,
        kind: str,
        reason: str,
        amount: Decimal | None = None,
        *,
        account: str = CASH,
        participant: Participant | None = None,
        **links: Any,
    ) -> BankMatch:
        """What leaves suspense goes back out of cash, since the linked row books cash itself."""
        suspended = entry.status == EntryStatus.SUSPENSE
        if amount is None:
            amount = entry.in_suspense if suspended else entry.amount
        terms = {"kind": kind, "amount": amount, "reason": reason, "from_suspense": suspended}
        match = BankMatch(market=self.market, entry=entry, date=self.market.business_date, **terms, **links)
        self._matches.append(match)
        if suspended:
            entry.in_suspense -= amount
            cause = match if kind == MatchKind.TO_SENDER else entry  # that is a new transfer, to be matched
            draft = Draft(f"bank_{kind}", entry.number, key=(entry.number,), cause=cause)
            self._drafts.append(draft.add({SUSPENSE: amount, account: -amount}, entry.number))
        if not entry.in_suspense:
            entry.status, entry.note, entry.to_reverse = EntryStatus.MATCHED, "", []
        if participant and not entry.participant_id:
            entry.participant = participant
        self._entries[entry.pk] = entry
        return match

    def pay(
        self,
        entry: BankEntry,
        payer: Participant,
        reason: str,
        invoice: str = "",
        amount: Decimal | None = None,
    ) -> BankMatch:
        match = self.match(entry, MatchKind.PAYMENT, reason, amount, participant=payer)
        match.payment = Payment(
            market=self.market,
            reference=self._reference(entry),
            participant=payer,
            date=entry.date,
            amount=match.amount,
            invoice_number=invoice,
        )
        self._payments.append(match.payment)
        return match

    def post_collateral(
        self,
        entry: BankEntry,
        party: CounterParty,
        reason: str,
        amount: Decimal | None = None,
        payer: Participant | None = None,
    ) -> BankMatch:
        match = self.match(entry, MatchKind.COLLATERAL, reason, amount, participant=payer)
        party.market = self.market
        match.movement, _ = record_collateral(
            party, self._reference(entry), entry.date, match.amount, book=False, from_bank=True
        )
        self._movements.append(match.movement)
        return match

    def match_wire(self, entry: BankEntry, wire: Wire, reason: str, *, whole_run: bool = False) -> BankMatch:
        """A debit confirms the wire, and a credit returns it."""
        self._wires.append((wire, entry))
        amount, payee = wire.amount.copy_sign(entry.amount), None if whole_run else wire.participant
        return self.match(entry, MatchKind.WIRE, reason, amount, participant=payee, wire=wire)

    def offset(self, entry: BankEntry, other: BankEntry, reason: str) -> BankMatch:
        self.match(other, MatchKind.OFFSET, reason, other_entry=entry)
        return self.match(entry, MatchKind.OFFSET, reason, other_entry=other)

    def look_up(self, entries: Iterable[BankEntry]) -> None:
        """Find in one go which of these entries' references are in use."""
        self._look_up({entry.reference or entry.number for entry in entries})

    def _look_up(self, references: set[str]) -> None:
        if references := references - self._looked_up:
            self._looked_up |= references
            for rows in (self.market.payments, self.market.collateral_movements):
                self._used.update(rows.filter(reference__in=references).values_list("reference", flat=True))

    def _reference(self, entry: BankEntry) -> str:
        """The bank's if that is free, so that whoever keys the same wire later finds it on file."""
        reference, part = entry.reference or entry.number, 1
        while True:
            self._look_up({reference})
            if reference not in self._used:
                self._used.add(reference)
                return reference
            reference, part = entry.number + (f"/{part}" if part > 1 else ""), part + 1

    def write(self) -> None:
        market, wires = self.market, self._wires
        money: list[Payment | CollateralMovement] = [*self._payments, *self._movements]
        insert_all(self._payments)
        insert_all(self._matches)
        changing = ["status", "participant", "in_suspense", "note", "to_reverse"]
        update_all(list(self._entries.values()), changing)
        post_all(market, market.business_date, self._drafts)
        self._begin()
        if seen := [(wire, entry.date) for wire, entry in wires if entry.amount < 0]:
            confirm_wires(market, seen)
        for wire, entry in wires:
            if entry.amount > 0:
                return_wire(wire, entry.date, entry.text)
        if money:
            take_in(market, money)
