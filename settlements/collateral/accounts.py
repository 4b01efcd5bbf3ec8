from settlements.ledger.chart import AccountType, declare

INTEREST = "operator:collateral_interest"  # credited to cash collateral

declare(AccountType.EXPENSE, INTEREST)
