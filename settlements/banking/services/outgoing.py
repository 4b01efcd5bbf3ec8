"""The cash that the ledger has paid to participants, as lines of remittance advice."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.db.models import F, Sum

from settlements.banking.models import BankDetails, Wire, WireLine
from settlements.billing.models import OPEN, Application, Invoice, PaidBy
from settlements.jobs.services import Day
from settlements.kernel.months import ONE_DAY
from settlements.markets.models import Market
from settlements.store import fetch

Pays = WireLine.Pays
KINDS = {
    "payout": Pays.INVOICE,
    "refund": Pays.REFUND,
    "collateral_movement": Pays.COLLATERAL,
    "surplus": Pays.SURPLUS,
}

# Journals that paid cash out, and are on no wire. A withdrawal from before the books began is only history.
_UNWIRED = """
    SELECT j.id, j.kind, j.memo, j.cause_id, -cash.amount, (
        SELECT a.owner FROM ledger_entry e JOIN ledger_account a ON a.id = e.account_id
        WHERE e.journal_id = j.id AND e.amount > 0 ORDER BY e.id LIMIT 1
    ), cash.memo
    FROM ledger_journal j, LATERAL (
        SELECT sum(e.amount) AS amount, min(e.memo) AS memo
        FROM ledger_entry e JOIN ledger_account a ON a.id = e.account_id
        WHERE e.journal_id = j.id AND a.code = 'cash'
    ) AS cash
    WHERE j.market_id = %(market)s AND j.date > {after} AND j.date <= %(through)s
      AND j.kind = ANY(%(kinds)s) AND j.cause_id IS NOT NULL AND cash.amount < 0
      AND NOT EXISTS (SELECT FROM ledger_journal WHERE reverses_id = j.id)
      AND NOT EXISTS (SELECT FROM banking_wireline WHERE journal_id = j.id)
      AND NOT (j.kind = 'collateral_movement' AND EXISTS (
          SELECT FROM billing_collateralmovement WHERE id = j.cause_id AND date < %(start)s
      ))
"""
# Before a market's first run, what left on earlier bank days was paid in some other way.
_LAST_RUN = "coalesce((SELECT max(date) FROM banking_paymentrun WHERE market_id = %(market)s), %(after)s)"
_FOR_A_RUN = f"""
    {_UNWIRED.format(after=_LAST_RUN)}
    UNION ALL (
        SELECT NULL, NULL, NULL, NULL, NULL, NULL, NULL FROM banking_wire
        WHERE market_id = %(market)s AND status IN ('held', 'returned') LIMIT 1
    ) ORDER BY 1
"""


class Paid(NamedTuple):
    journal_id: int
    kind: str
    memo: str
    cause_id: int
    amount: Decimal
    owner: str  # the code of the participant, or for collateral and surplus of the Counter-Party
    cash_memo: str


class Payee(NamedTuple):
    code: str
    counter_party_id: int
    participant_id: int  # 0 only where a Counter-Party has no participant


class Payees:
    """A Counter-Party's own money goes to the account marked for it, or else to its first with one."""

    def __init__(self, market: Market, details: Mapping[int, BankDetails]) -> None:
        def order(payee: Payee) -> tuple[bool, bool, str]:
            account = details.get(payee.participant_id)
            return not (account and account.takes_collateral), not account, payee.code

        self.market = market
        everyone = [Payee(*row) for row in market.participants.values_list("code", "counter_party", "pk")]
        self.by_code = {payee.code: payee for payee in everyone}
        self.by_id = {payee.participant_id: payee for payee in everyone}
        self._by_party = {one.counter_party_id: one for one in sorted(everyone, key=order, reverse=True)}

    def of_party(self, code: str) -> Payee:
        party = self.market.counter_parties.get(code=code)
        return self._by_party.get(party.merged_into_id or party.pk) or Payee(code, party.pk, 0)

    def of_wire(self, wire: Wire) -> Payee:
        return self.by_id.get(wire.participant_id or 0) or self.of_party(wire.counter_party.code)


def since_last_run(day: Day) -> tuple[list[Paid], bool]:
    """What is to be wired, and whether any earlier wire is unpaid. It is one query."""
    before = day.date - ONE_DAY
    while not day.calendars.both.is_open(before):
        before -= ONE_DAY
    rows = fetch(_FOR_A_RUN, **_params(day.market, before, day.date))
    return [Paid(*row) for row in rows if row[0]], any(row[0] is None for row in rows)


def unwired(market: Market, after: date, through: date) -> list[Paid]:
    query = _UNWIRED.format(after="%(after)s") + "ORDER BY 1"
    return [Paid(*row) for row in fetch(query, **_params(market, after, through))]


def lines_by_payee(day: Day, paid: Sequence[Paid], payees: Payees) -> dict[Payee, list[WireLine]]:
    lines: dict[Payee, list[WireLine]] = defaultdict(list)
    payouts = [one for one in paid if one.kind == "payout"]
    applications = Application.objects.select_related("invoice").in_bulk([one.cause_id for one in payouts])
    invoices = {one.invoice_id for one in applications.values()}
    earlier = Application.objects.filter(invoice__in=invoices, source=PaidBy.PAYOUT).exclude(
        pk__in=applications
    )
    paid_before = dict(earlier.values_list("invoice").annotate(Sum("amount")))
    for one in paid:
        kind = KINDS[one.kind]
        if kind == Pays.INVOICE:
            invoice = applications[one.cause_id].invoice
            line = _invoice_line(invoice, one.amount)
            line.kind = Pays.RECOVERY if paid_before.get(invoice.pk) else kind
        else:
            line = WireLine(
                kind=kind, reference=one.cash_memo or one.memo, owed=one.amount, amount=one.amount
            )
        line.journal_id = one.journal_id
        is_partys = kind in (Pays.COLLATERAL, Pays.SURPLUS)
        lines[payees.of_party(one.owner) if is_partys else payees.by_code[one.owner]].append(line)
    # An invoice that was cut to nothing has no payout, but its creditor will look for it.
    nothing = day.market.invoices.filter(
        OPEN, cycle__pay_on=day.date, withheld=F("paid") - F("amount"), amount__lt=0
    )
    for invoice in nothing.exclude(pk__in=invoices).order_by("pk"):
        if (payee := payees.by_id[invoice.participant_id]) in lines:
            lines[payee].append(_invoice_line(invoice, Decimal(0)))
    return lines


def _invoice_line(invoice: Invoice, amount: Decimal) -> WireLine:
    return WireLine(
        kind=Pays.INVOICE,
        reference=invoice.number,
        invoice=invoice,
        owed=-invoice.amount,
        settled_before=-invoice.paid - amount,
        cut=-invoice.outstanding,
        amount=amount,
    )


def _params(market: Market, after: date, through: date) -> dict[str, object]:
    return {
        "market": market.pk,
        "start": market.start,
        "after": after,
        "through": through,
        "kinds": list(KINDS),
    }
