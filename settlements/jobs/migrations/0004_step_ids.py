"""A close's steps were recorded by their English names, and are now recorded by id."""

from typing import Any

from django.db import migrations

IDS = {
    "take in money": "book_money",
    "take declarations": "take_declarations",
    "post statements": "post_statements",
    "pass ownership": "pass_ownership",
    "repossess for earlier declarations": "repossess_earlier",
    "take defaulters' own sales": "take_own_sales",
    "settle CRRs": "settle_crrs",
    "post auction results": "post_auctions",
    "take liquidation results": "take_liquidation_results",
    "bill performance": "bill_performance",
    "feed the fund": "feed_fund",
    "bill interest": "bill_interest",
    "issue uplift": "issue_uplift",
    "issue invoices": "issue_invoices",
    "close cycles": "close_cycles",
    "collect debts": "collect_debts",
    "pay creditors": "pay_creditors",
    "pass ownership after the cycles": "pass_ownership_again",
    "liquidate": "liquidate",
    "review plans": "review_plans",
    "assign auction limits": "assign_auction_limits",
    "close auction bids": "close_bids",
    "calculate credit": "calculate_credit",
    "finish credit": "resume_recalculations",
    "make collateral calls": "make_calls",
}


def rename_steps(apps: Any, schema_editor: Any) -> None:
    closes = apps.get_model("jobs", "DayClose").objects
    records = list(closes.only("steps", "closed"))
    for record in records:
        record.steps = {IDS.get(name, name): seconds for name, seconds in record.steps.items()}
        if record.closed is None:
            # Credit counted as taken once its parts were queued. They are dropped, and it is taken afresh.
            record.steps.pop("calculate_credit", None)
    closes.bulk_update(records, ["steps"], batch_size=500)


class Migration(migrations.Migration):
    dependencies = [("jobs", "0003_inbox_and_seal")]
    operations = [migrations.RunPython(rename_steps)]
