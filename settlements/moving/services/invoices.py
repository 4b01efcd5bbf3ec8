"""Invoices that were issued elsewhere, brought in under their own numbers."""

import re
from collections.abc import Collection, Sequence
from datetime import date
from decimal import Decimal

from settlements.billing import accounts, rules
from settlements.billing.accounts import OPENING
from settlements.billing.models import Application, Cycle, Invoice, InvoiceCounter, Item, PaidBy, Source
from settlements.billing.signals import payment_arrived
from settlements.jobs.services import Day
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO, dollars, require_amount
from settlements.kernel.months import ONE_DAY
from settlements.ledger.services import Draft, post_all
from settlements.markets.models import Market, Participant
from settlements.store import insert_all, require_same
from settlements.store.references import Conflict

KIND = "opening"


class OpenInvoices:
    """Gathers invoices, then writes them together. The caller holds the market's lock."""

    def __init__(self, market: Market, numbers: Collection[str]) -> None:
        self.market, self.day = market, Day(market, market.business_date)
        early = market.invoices.filter(issued__lt=market.start)
        self._taken = {
            row[:3]: row[3] for row in early.values_list("stream", "issued", "participant", "number")
        }
        self._cycles = {
            (one.stream, one.issued): one for one in market.cycles.filter(issued__lt=market.start)
        }
        stored = market.invoices.filter(number__in=list(numbers))
        self._stored = {one.number: one for one in stored.select_related("participant")}
        self._paid_before: dict[int, Decimal] = {}
        for pk, amount in Application.objects.filter(invoice__in=stored, source=PaidBy.EARLIER).values_list(
            "invoice", "amount"
        ):
            self._paid_before[pk] = self._paid_before.get(pk, ZERO) + amount
        self._run_out = self.day.calendars.overdue_through(market.start)
        self.new: list[Invoice] = []
        self._applications: list[Application] = []

    def add(
        self,
        number: str,
        participant: Participant,
        stream: str,
        issued: date,
        due: date,
        amount: Decimal,
        paid: Decimal = ZERO,
        paid_on_first_day: Decimal = ZERO,
    ) -> tuple[Invoice, bool]:
        """The invoice, and whether it is new. `paid` is signed like `amount`, and includes the last."""
        content = {
            "participant": participant,
            "stream": stream,
            "issued": issued,
            "due": due,
            "amount": amount,
        }
        if stored := self._stored.get(number):
            if not stored.moved_in:
                raise Conflict(f"{number} is the number of an invoice that was issued here.", "invoice")
            require_same(stored, content)
            if (before := self._paid_before.get(stored.pk, ZERO)) != paid:
                raise Conflict(f"{number} came in with {dollars(before)} paid, not {dollars(paid)}.", "paid")
            return stored, False
        _require_part(paid, require_amount(amount), "paid", "the amount")
        _require_part(paid_on_first_day, paid, "paid_on_first_day", "what was paid")
        if other := self._taken.get((stream, issued, participant.pk)):
            raise UserError(
                f"{participant} has the {stream} invoice {other} of {issued}; give the two as one."
            )
        party = participant.counter_party
        invoice = Invoice(
            market=self.market,
            number=number,
            cycle=self._cycle(stream, issued, due, owing=amount > paid),
            paid=paid,
            moved_in=True,
            participant_name=participant.name,
            counter_party_code=party.code,
            counter_party_name=party.name,
            **content,
        )
        self._taken[stream, issued, participant.pk] = number
        self.new.append(invoice)
        start = self.market.start
        for day, part in ((start - ONE_DAY, paid - paid_on_first_day), (start, paid_on_first_day)):
            if part:
                self._applications.append(
                    Application(
                        market=self.market, invoice=invoice, date=day, amount=part, source=PaidBy.EARLIER
                    )
                )
        return invoice, True

    def save(self) -> None:
        market = self.market
        cycles = list({id(invoice.cycle): invoice.cycle for invoice in self.new}.values())
        market.cycles.filter(pk__in=[one.pk for one in cycles if one.pk and not one.closed]).update(
            closed=False
        )
        insert_all([cycle for cycle in cycles if cycle.pk is None])
        insert_all(self.new)
        insert_all([_line(invoice) for invoice in self.new])
        insert_all(self._applications)
        post_all(market, market.business_date, map(_journal, self.new))
        self._pass_over_their_numbers()
        if parties := {invoice.participant.counter_party for invoice in self.new}:
            payment_arrived.send(Invoice, market=market, counter_parties=sorted(parties, key=str))

    def _cycle(self, stream: str, issued: date, due: date, owing: bool) -> Cycle:
        """One whose due date has passed is closed, unless the waterfall has something to collect in it."""
        market = self.market
        if issued >= market.start:
            raise Conflict(
                f"Only an invoice issued before {market} began, on {market.start}, can come in.", "issued"
            )
        if due < issued:
            raise Conflict(f"It cannot be due on {due}, before it was issued.", "due")
        if (cycle := self._cycles.get((stream, issued))) is None:
            pay_on, closed = rules.payout_date(due, self.day.calendars), due <= self._run_out
            cycle = Cycle(market=market, stream=stream, issued=issued, due=due, pay_on=pay_on, closed=closed)
            self._cycles[stream, issued] = cycle
        elif cycle.due != due:
            raise Conflict(
                f"The other {stream} invoices of {issued} are due on {cycle.due}, not {due}.", "due"
            )
        if owing and cycle.closed:
            if cycle.pk and market.last_closed:
                raise UserError(
                    f"The {stream} invoices of {issued} have been collected, so none can join them."
                )
            cycle.closed = False
        return cycle

    def _pass_over_their_numbers(self) -> None:
        """Where the earlier books numbered as these do, the series goes on from their highest."""
        own = re.compile(rf"{re.escape(self.market.code)}-([0-9]{{6,15}})")
        serials = [int(found[1]) for invoice in self.new if (found := own.fullmatch(invoice.number))]
        if serials:
            counter, _ = InvoiceCounter.objects.get_or_create(market=self.market)
            if (ahead := max(serials) - counter.last) > 0:
                counter.last, counter.skipped = counter.last + ahead, counter.skipped + ahead
                counter.save(update_fields=["last", "skipped"])


def overdue(invoices: Sequence[Invoice], day: date) -> list[Invoice]:
    return [invoice for invoice in invoices if invoice.outstanding > 0 and invoice.due < day]


def _require_part(part: Decimal, whole: Decimal, name: str, of: str) -> None:
    if not min(ZERO, whole) <= require_amount(part) <= max(ZERO, whole):
        raise Conflict(f"{dollars(part)} must lie between 0 and {of}, {dollars(whole)}, with its sign.", name)


def _line(invoice: Invoice) -> Item:
    return Item(
        market=invoice.market,
        participant=invoice.participant,
        source=Source.OPENING,
        kind=KIND,
        operating_day=invoice.issued,
        date=invoice.issued,
        amount=invoice.amount,
        description="Invoiced before these books began",
        account=OPENING,
        stream=invoice.stream,
        bill_on=invoice.issued,
        invoice=invoice,
    )


def _journal(invoice: Invoice) -> Draft:
    draft = Draft("opening_invoice", invoice.number, key=(invoice.number,), once=True, cause=invoice)
    owed = invoice.outstanding
    return draft.add({accounts.participant(invoice.participant.code): owed, OPENING: -owed}, invoice.number)
