"""Banking's chart of accounts."""

from settlements.ledger.chart import AccountType, control, declare

IN_TRANSIT = "payouts:in_transit"  # wires that the bank has not shown yet, where payouts are confirmed
UNPAID = "payouts:unpaid"  # wires that were held or returned
SUSPENSE = "suspense"  # the bank's entries that nothing has matched yet
BANK_FEES, BANK_INTEREST = "operator:bank_fees", "operator:bank_interest"

declare(AccountType.CLEARING, SUSPENSE)
control(SUSPENSE)
declare(AccountType.LIABILITY, IN_TRANSIT, UNPAID)
control(IN_TRANSIT, UNPAID)
