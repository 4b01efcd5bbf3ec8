"""Where congestion money waits on its way to CRR owners and load."""

from settlements.billing.accounts import OPERATOR
from settlements.ledger.chart import AccountType, control, declare

RENT = OPERATOR["DAM"]
BALANCING = OPERATOR["BALANCING"]
FUND = "operator:crr_balancing_fund"

declare(AccountType.LIABILITY, FUND)
control(FUND)
