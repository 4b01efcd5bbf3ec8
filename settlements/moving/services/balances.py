"""Opening balances: participants' credits, collateral and the operator's own accounts."""

from collections.abc import Collection
from decimal import Decimal

from django.db import transaction

from settlements.billing import accounts
from settlements.billing.accounts import OPENING
from settlements.billing.models import CollateralKind, Payment
from settlements.billing.signals import collateral_moved
from settlements.defaults import accounts as defaults
from settlements.kernel.approvals import needs_approval
from settlements.kernel.errors import UserError
from settlements.kernel.money import dollars, require_amount, total
from settlements.kernel.months import ONE_DAY
from settlements.ledger.services import Draft, post_all
from settlements.markets.models import CounterParty, Market
from settlements.markets.services import lock
from settlements.moving.models import OpeningBalance
from settlements.moving.services.totals import expect_total
from settlements.store import insert_all, require_same
from settlements.store.references import Conflict

EARLIER_WRITE_OFFS = "operator:earlier_write_offs"
# Accounts that are held to records of their own, by prefix, and how those records come in.
_BY_DEFAULTS = "An old default comes through the `defaults` import, with its amount."
KEPT_APART = {
    accounts.WRITTEN_OFF: f"Bring it as {EARLIER_WRITE_OFFS}.",
    "fund:": "The fund comes through the `fund-deposits` import.",
    accounts.OPERATOR["PERFORMANCE"]: "Performance events come through the `performance` import.",
    **dict.fromkeys((defaults.DEBT, defaults.GAINS, defaults.CARRIED, defaults.UPLIFT), _BY_DEFAULTS),
    **dict.fromkeys((defaults.ROUNDING, defaults.OUTSIDE, defaults.SET_OFF), _BY_DEFAULTS),
}
BOOKED, EXPECTED, KNOWN, EMPTY = "balances booked", "totals to tie to", "already on file", "empty accounts"


class OpeningBalances:
    """Gathers balances, then books them together. The caller holds the market's lock."""

    def __init__(self, market: Market) -> None:
        self.market = market
        self.rows = {row.account: row for row in market.opening_balances.filter(undone=None)}
        self.participants = {one.code: one for one in market.participants.select_related("counter_party")}
        self.parties = {one.code: one for one in market.counter_parties.all()}
        self.secured: set[CounterParty] = set()
        self.new: list[OpeningBalance] = []

    def name_of(self, account: str) -> str:
        """A participant's bare code stands for its credit."""
        bare = account in self.participants and account not in (accounts.CASH, accounts.INSTRUMENTS, OPENING)
        return accounts.prepaid(account) if bare else account

    def add(self, account: str, amount: Decimal) -> str:
        """Says what became of the row. What open invoices bring is not booked twice, but compared."""
        account, amount = self.name_of(account), require_amount(amount)
        if account.startswith(accounts.PARTICIPANT) or account == OPENING:
            return EXPECTED if expect_total(self.market, account, amount)[1] else KNOWN
        if stored := self.rows.get(account):
            require_same(stored, {"amount": amount})
            return KNOWN
        if not amount:
            return EMPTY
        row = OpeningBalance(
            market=self.market, account=account, amount=amount, booked=self.market.business_date
        )
        if account.startswith(accounts.PREPAID):
            row.payment = self._credit(account, amount)
        elif account.startswith(accounts.COLLATERAL):
            self._add_collateral(account, amount)
        else:
            _require_operators(account)
        self.rows[account] = row
        self.new.append(row)
        return BOOKED

    def save(self) -> None:
        market = self.market
        if not (new := sorted(self.new, key=lambda row: row.account)):
            return
        debits, credits = (total(row.amount for row in new if (row.amount > 0) == up) for up in (True, False))
        sides = f"debits of {dollars(debits)}, and credits of {dollars(-credits)}"
        words = f"Open {len(new):,} accounts of {market}, with {sides}"
        needs_approval(words, "moving.open_accounts", balances={row.account: row.amount for row in new})
        payments = insert_all([row.payment for row in new if row.payment])
        insert_all(new)
        post_all(market, market.business_date, map(self._journal, new))
        parties = self.secured | {payment.participant.counter_party for payment in payments}
        collateral_moved.send(OpeningBalance, market=market, counter_parties=sorted(parties, key=str))

    def _journal(self, row: OpeningBalance) -> Draft:
        amounts = {row.account: row.amount, OPENING: -row.amount}
        if payment := row.payment:
            name = payment.reference
            return Draft("receipt", name, key=(name,), once=True, cause=payment).add(amounts, name)
        return Draft("opening_balance", row.account, key=(row.account,), cause=row).add(amounts)

    def _credit(self, account: str, amount: Decimal) -> Payment:
        """It becomes a payment that no invoice has needed yet, and so pays the next like any credit."""
        code, market = account.removeprefix(accounts.PREPAID), self.market
        _require_known(code, self.participants, "participant")
        _require_owed_by_operator(amount, f"{code}'s credit", " What it owes comes through `open-invoices`.")
        undone = market.opening_balances.filter(account=account).count()
        reference = f"opening/{code}/{undone + 1}" if undone else f"opening/{code}"
        if market.payments.filter(reference=reference).exists():
            raise UserError(f"There is already a payment {reference}.")
        return Payment(
            market=market,
            reference=reference,
            participant=self.participants[code],
            date=market.start - ONE_DAY,
            amount=-amount,
            taken=market.business_date,
            unapplied=-amount,
        )

    def _add_collateral(self, account: str, amount: Decimal) -> None:
        kind, _, code = account.removeprefix(accounts.COLLATERAL).partition(":")
        _require_known(kind, CollateralKind.values, "kind of collateral")
        _require_known(code, self.parties, "Counter-Party")
        _require_owed_by_operator(amount, f"{code}'s collateral")
        self.parties[code].require_not_merged()
        self.secured.add(self.parties[code])


@transaction.atomic
def open_account(market: Market, account: str, amount: Decimal) -> OpeningBalance:
    book = OpeningBalances(lock(market))
    if (outcome := book.add(account, amount)) == EMPTY:
        raise UserError("An account that is empty needs no opening balance.")
    if (row := book.rows.get(book.name_of(account))) is None or outcome == EXPECTED:
        raise UserError(f"{account} follows from the rest of the move. Give it as an expected total.")
    book.save()
    return row


def _require_known(code: str, known: Collection[str], what: str) -> None:
    if code not in known:
        raise Conflict(f"There is no {what} {code!r}.", "account")


def _require_owed_by_operator(amount: Decimal, what: str, advice: str = "") -> None:
    if amount > 0:
        raise Conflict(f"{what} is owed by the operator, so it is negative.{advice}", "amount")


def _require_operators(account: str) -> None:
    for prefix, how in KEPT_APART.items():
        if account.startswith(prefix):
            raise Conflict(f"{account} cannot be opened with a balance. {how}", "account")
    named = account.startswith("operator:") and account != "operator:"
    if not named and account not in (accounts.CASH, accounts.INSTRUMENTS):
        raise Conflict(
            f"There is no account {account!r}. Use cash, instruments, operator:NAME, prepaid:PARTICIPANT "
            "or collateral:KIND:COUNTER_PARTY.",
            "account",
        )
