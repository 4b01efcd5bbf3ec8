"""The accounts that defaults add to billing's. A short-paid invoice stays in its participant's own."""

from settlements.billing.accounts import OPERATOR
from settlements.ledger.chart import AccountType, OwnerType, control, declare

DEBT = "default:"  # what a Counter-Party owes on no invoice: an opening debt or a liquidation loss
GAINS = "gains_held:"  # its liquidation gains beyond its debt

CARRIED = "operator:carried_shortfall"  # what the operator has put in for others' short payments
UPLIFT = OPERATOR["UPLIFT"]  # uplift charged, which goes back if the defaulter pays
ROUNDING = "operator:default_rounding"  # the odd cents of shares that were each rounded alone
OUTSIDE = "operator:rest_of_market"  # uplift that falls on those whom an own book does not hold
SET_OFF = "operator:set_off"  # passed through, so always empty

FUND = "fund:held"
FUND_BILLED = OPERATOR["FUND"]  # on invoices that are not yet due
FUND_PAID_OUT = "fund:paid_out"  # for which defaulters still owe it

declare(AccountType.ASSET, DEBT, owner=OwnerType.COUNTER_PARTY)
declare(AccountType.LIABILITY, GAINS, owner=OwnerType.COUNTER_PARTY)
declare(AccountType.EQUITY, CARRIED, ROUNDING)
declare(AccountType.LIABILITY, "fund:")
control(CARRIED, UPLIFT, ROUNDING, OUTSIDE, SET_OFF, "fund")


def debt(counter_party_code: str) -> str:
    return DEBT + counter_party_code


def gains(counter_party_code: str) -> str:
    return GAINS + counter_party_code
