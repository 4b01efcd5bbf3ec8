"""The one way in which invoices are paid, so that they, their applications and the ledger move together."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Self, TypeVar

from django.db.models import Model, QuerySet

from settlements.billing import accounts
from settlements.billing.models import Application, CollateralKind, Correction, Invoice, PaidBy, Payment
from settlements.billing.ports import APPLICATION_FOLLOWERS
from settlements.billing.services.collateral import collateral_by_kind
from settlements.billing.signals import invoices_paid
from settlements.jobs.services import Day
from settlements.kernel.money import ZERO
from settlements.kernel.rulebook import Rulebook
from settlements.ledger.models import Journal
from settlements.ledger.services import Draft, Key, journals_by_cause, post_all, reversal_drafts
from settlements.markets.models import CounterParty, Market
from settlements.store import insert_all, update_all

Row = TypeVar("Row", bound=Model)


class Books:
    """A unit of work on a locked market: changes gather in memory and are written in bulk.

    They are written when the `with` block ends, and before `invoices` reads. Whoever is given Books
    works on them, and never opens a second one inside the first.
    """

    def __init__(
        self, market: Market, day: Day | date | None = None, *, correction: Correction | None = None
    ) -> None:
        self.market = market
        self.correction = correction  # the one being made, if any
        self._paid_before: dict[Invoice, Decimal] = {}
        self.day = day if isinstance(day, Day) else Day(market, day or market.business_date)
        self.date = self.day.date
        self._known: dict[int, Invoice] = {}
        self._invoices: dict[int, Invoice] = {}
        self._payments: dict[int, Payment] = {}
        self._drafts: list[Draft] = []
        self._pooled: dict[str, Draft] = {}
        self._applications: list[Application] = []
        self._unfollowed: list[Application] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error: type[BaseException] | None, *_: object) -> None:
        if error is None:
            self.flush()

    @property
    def rules(self) -> Rulebook:
        return self.day.rules

    def invoices(self, wanted: QuerySet[Invoice]) -> list[Invoice]:
        """These invoices, oldest first. Within one Books, an invoice is always the same object."""
        self.write()
        return self.track(wanted.select_related("participant__counter_party").order_by("issued", "due", "pk"))

    def track(self, invoices: Iterable[Invoice]) -> list[Invoice]:
        return [self._known.setdefault(invoice.pk, invoice) for invoice in invoices]

    def journal(
        self, kind: str, memo: str = "", *, key: Key = (), once: bool = False, cause: Model | None = None
    ) -> Draft:
        """Start one event's journal, as `Draft` describes. Fill it before anything else is written."""
        self._drafts.append(Draft(kind, memo, key=key, once=once, cause=cause))
        return self._drafts[-1]

    def post(
        self,
        kind: str,
        amounts: Mapping[str, Decimal],
        memo: str = "",
        *,
        key: Key = (),
        once: bool = False,
        cause: Model | None = None,
    ) -> None:
        """Post one event. Calls with neither `key` nor `cause` share a journal for each kind."""
        if key or cause:
            self.journal(kind, memo, key=key, once=once, cause=cause).add(amounts, memo)
            return
        if kind not in self._pooled:
            self._pooled[kind] = self.journal(kind)
        self._pooled[kind].add(amounts, memo)

    def apply(
        self,
        invoice: Invoice,
        amount: Decimal,
        source: str,
        account: str,
        *,
        payment: Payment | None = None,
        day: date | None = None,
    ) -> None:
        """Settle `amount`, signed like the invoice, against `account`."""
        if amount:
            self._journal_for(self._settle(invoice, amount, source, payment, day)).add({account: amount})

    def set_off(self, credit: Invoice, due: Invoice, amount: Decimal) -> None:
        """Pay `due` with what the operator owes on `credit`. The two applications are one event."""
        if amount:
            self._settle(credit, -amount, PaidBy.SET_OFF)
            journal = self._journal_for(self._settle(due, amount, PaidBy.SET_OFF), credit.number)
            journal.add({accounts.participant(credit.participant.code): amount}, credit.number)

    def withhold(self, invoice: Invoice, amount: Decimal) -> None:
        """Keep `amount` more from a creditor's payout; a negative amount releases it."""
        self._changing(invoice).withheld += amount

    def pay_out(self, invoice: Invoice) -> None:
        self.apply(invoice, -invoice.payable, PaidBy.PAYOUT, accounts.CASH)

    def book(self, payment: Payment) -> None:
        """Take a payment into cash, as its participant's credit."""
        payment.taken, payment.unapplied = self.date, payment.amount
        self._payments[payment.pk] = payment
        entries = {accounts.CASH: payment.amount, accounts.prepaid(payment.participant.code): -payment.amount}
        self.post("receipt", entries, payment.reference, key=(payment.reference,), once=True, cause=payment)

    def spend(self, payment: Payment, most: Decimal) -> Decimal:
        """Take up to `most` from a payment's credit. The caller debits the participant's prepaid account."""
        amount = max(ZERO, min(most, payment.unapplied))
        if amount:
            payment.unapplied -= amount
            self._payments[payment.pk] = payment
        return amount

    def pay(self, invoice: Invoice, payment: Payment, most: Decimal | None = None) -> None:
        amount = self.spend(payment, invoice.outstanding if most is None else most)
        prepaid = accounts.prepaid(payment.participant.code)
        day = max(payment.date, invoice.issued)
        self.apply(invoice, amount, PaidBy.PAYMENT, prepaid, payment=payment, day=day)

    def collateral(self, party: CounterParty) -> dict[str, Decimal]:
        """The collateral that it has posted, by kind, in the order of drawing."""
        self.write()
        held = collateral_by_kind(self.market, [party.code]).get(party.code, {})
        return {kind: held.get(kind, ZERO) for kind in CollateralKind.values}

    def draw_collateral(
        self, invoice: Invoice, held: dict[str, Decimal], day: date | None = None
    ) -> list[Application]:
        """Pay an invoice from its Counter-Party's collateral. `held` is that, by kind, and is run down."""
        party, draws = invoice.participant.counter_party, []
        for kind in (kind for kind in CollateralKind.values if kind in held):
            if (amount := min(held[kind], invoice.outstanding)) <= 0:
                continue
            draws.append(self._settle(invoice, amount, PaidBy.COLLATERAL, day=day))
            journal = self._journal_for(draws[-1], kind)
            journal.add({accounts.collateral(party.code, kind): amount})
            if kind != CollateralKind.CASH:
                journal.add({accounts.CASH: amount, accounts.INSTRUMENTS: -amount})
            held[kind] -= amount
        return draws

    def unapply(self, applications: Sequence[Application], payments: Mapping[int, Payment] = {}) -> None:
        """Reverse applications of tracked invoices. What `payments`, by id, gave is credit again."""
        journals, mirrored = journals_by_cause(Application, [one.pk for one in applications]), []
        for one in applications:
            invoice, payment = self._changing(self._known[one.invoice_id]), payments.get(one.payment_id or 0)
            invoice.paid -= one.amount
            reversal = Application(
                market=self.market,
                invoice=invoice,
                date=one.date,
                amount=-one.amount,
                source=one.source,
                payment=payment,
                correction=self.correction,
                reverses=one,
            )
            self._applications.append(reversal)
            mirrored += [(journal, reversal) for journal in journals.get(one.pk, ())]
            if payment:
                payment.unapplied += one.amount
                self._payments[payment.pk] = payment
                if one.pk not in journals:
                    owed, prepaid = invoice.participant.code, payment.participant.code
                    entries = {accounts.participant(owed): one.amount, accounts.prepaid(prepaid): -one.amount}
                    self.post_correction(entries, invoice.number, reversal)
        self.reverse(mirrored)

    def reverse(self, journals: Sequence[tuple[Journal, Model | None]]) -> None:
        """Post the opposite of each journal, with the cause that is paired with it."""
        assert self.correction is not None
        reason = f"{self.correction}: {self.correction.reason}"
        drafts = reversal_drafts((journal for journal, _ in journals), reason)
        for draft, (_, cause) in zip(drafts, journals, strict=True):
            draft.cause = cause
        self._drafts += drafts

    def reverse_journals_of(self, rows: Sequence[Row]) -> list[Row]:
        """Reverse what these rows caused. Returns those that have no journal, for `post_correction`."""
        journals = journals_by_cause(type(rows[0]), [row.pk for row in rows])
        self.reverse([(journal, row) for row in rows for journal in journals.get(row.pk, ())])
        return [row for row in rows if row.pk not in journals]

    def post_correction(self, amounts: Mapping[str, Decimal], memo: str, cause: Model) -> None:
        """For what has no journal to mirror, such as an event that the first release pooled with others."""
        assert self.correction is not None
        self.post("correction", amounts, memo, key=(self.correction.reference, memo), cause=cause)

    def reopened(self) -> dict[Invoice, Decimal]:
        """How much more is owed to the operator on each invoice than when these Books were opened."""
        changes = {invoice: paid - invoice.paid for invoice, paid in self._paid_before.items()}
        return {invoice: amount for invoice, amount in changes.items() if amount and invoice.amount > 0}

    def write(self) -> None:
        update_all(list(self._invoices.values()), ["paid", "withheld"])
        update_all(list(self._payments.values()), ["taken", "unapplied"])
        self._unfollowed += insert_all(self._applications)
        post_all(self.market, self.date, self._drafts)  # last, as a journal needs its application's id
        self._invoices, self._payments, self._applications = {}, {}, []
        self._drafts, self._pooled = [], {}

    def flush(self) -> None:
        """Write, and follow up what was paid, until the followers have nothing to add."""
        self.write()
        while self._unfollowed:
            applications, self._unfollowed = self._unfollowed, []
            for follower in APPLICATION_FOLLOWERS.get():
                follower.follow_applications(self, applications)
            invoices_paid.send(Application, books=self, applications=applications)
            self.write()

    def _settle(
        self,
        invoice: Invoice,
        amount: Decimal,
        source: str,
        payment: Payment | None = None,
        day: date | None = None,
    ) -> Application:
        if not (0 < amount <= invoice.outstanding or 0 < -amount <= invoice.payable):
            raise ValueError(f"{amount} does not fit {invoice}, of which {invoice.outstanding} is open")
        self._changing(invoice).paid += amount
        application = Application(
            market=self.market,
            invoice=invoice,
            date=day or self.date,
            amount=amount,
            source=source,
            payment=payment,
            correction=self.correction,
        )
        self._applications.append(application)
        return application

    def _journal_for(self, application: Application, *paid_with: str) -> Draft:
        """An application's journal, with the participant's side filled in."""
        invoice, payment = application.invoice, application.payment
        key = (invoice.number, *paid_with, *([payment.reference] if payment else []))
        journal = self.journal(application.source, invoice.number, key=key, cause=application)
        return journal.add(
            {accounts.participant(invoice.participant.code): -application.amount}, invoice.number
        )

    def _changing(self, invoice: Invoice) -> Invoice:
        if self._known.setdefault(invoice.pk, invoice) is not invoice:
            raise ValueError(f"{invoice} was loaded twice; get it through Books.invoices")
        self._paid_before.setdefault(invoice, invoice.paid)
        return self._invoices.setdefault(invoice.pk, invoice)
