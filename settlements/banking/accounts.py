"""Banking's chart of accounts."""

from settlements.ledger.chart import AccountType, control, declare

IN_TRANSIT = "payouts:in_transit"  # wires that the bank has not shown yet, where payouts are confirmed
UNPAID = "payouts:unpaid"  # wires that were held or returned

declare(AccountType.LIABILITY, IN_TRANSIT, UNPAID)
control(IN_TRANSIT, UNPAID)
