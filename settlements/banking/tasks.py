from settlements.banking.services import accruals, runs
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
