from settlements.banking.services import accruals, matching, runs
from settlements.jobs.plan import step
from settlements.jobs.services import Day


@step("make_payment_run", after=["pay_creditors"])
def make_payment_run(day: Day) -> None:
    """Gather the cash paid out into one wire for each participant."""
    runs.make_run(day)


take_accruals = step(
    "take_accruals",
    summary="On a month's last day, record what has not been invoiced.",
    after=["issue_invoices"],
)(accruals.close_month)


@step(
    "match_earlier_entries", only_if=lambda day: not day.market.last_closed and matching.has_open_entries(day)
)
def match_earlier_entries(day: Day) -> None:
    """At the first close, match the bank entries that are dated before the books began."""
    matching.match_due(day.market)


@step("match_bank_entries", after=["make_corrections"], only_if=matching.has_open_entries)
def match_bank_entries(day: Day) -> None:
    """Match the bank entries that have waited for the new day, and try again those in suspense."""
    matching.match_due(day.market)
