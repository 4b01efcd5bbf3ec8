from settlements.billing.services import corrections, cycles, history, intake, invoicing, statements
from settlements.jobs.plan import sharded_step, step
from settlements.jobs.services import Day
from settlements.jobs.services.days import may_close
from settlements.jobs.services.inbox import inbox_handler

inbox_handler(intake.PAYMENT)(intake.book_accepted)
inbox_handler(intake.DEPOSIT)(intake.book_accepted)


@step("book_money")
def take_in_money(day: Day) -> None:
    """Book the payments and collateral that are dated up to today."""
    intake.book_due(day.market)


@step("book_opening_money")
def book_opening_money(day: Day) -> None:
    """Book the payments and collateral that were recorded ahead for the new day."""
    intake.open_day(day.market, closes_next=may_close(day.market))


@step("make_corrections", after=["book_opening_money"])
def make_corrections(day: Day) -> None:
    """Make the corrections that were recorded ahead for the new day."""
    corrections.make_due_corrections(day.market)


post_settled = step("post_settled_statements")(history.post_settled)
post_statements = sharded_step(
    "post_statements",
    after=["post_settled_statements"],
    summary="Turn the statements whose date has come into amounts to bill.",
    job_kind="statement-part",
    split=statements.split_statements,
    compute=statements.compute_items,
    post=statements.post_items,
)
issue_invoices = step(
    "issue_invoices",
    summary="Issue today's invoices, and pay them from participants' credit.",
    after=["book_money", "post_statements"],
)(invoicing.issue_invoices)
close_cycles = step(
    "close_cycles",
    summary="Close the cycles due today: draw collateral, set off and short-pay.",
    after=["issue_invoices"],
)(cycles.close_cycles)
pay_creditors = step(
    "pay_creditors", summary="Pay the creditors whose payout date has come.", after=["close_cycles"]
)(cycles.pay_creditors)
