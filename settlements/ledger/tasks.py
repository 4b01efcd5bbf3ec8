from settlements.jobs.plan import step
from settlements.jobs.services import Day
from settlements.ledger.services import write_closing_balances


@step("record_closing_balances", after=["make_calls"])
def record_closing_balances(day: Day) -> None:
    """Record the closing balance of each account that has moved."""
    write_closing_balances(day.market, day.date)
