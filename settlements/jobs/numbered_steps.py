"""Steps that outside programs add with `day_step(name, order)`, and where they go in the day plan."""

from collections.abc import Sequence

from settlements.jobs.plan import Stage, Step
from settlements.jobs.registry import STEPS

# The numbers of gridsettle's own steps in the first release, by which those programs chose theirs.
ORDERS = {
    "book_money": 100,
    "take_declarations": 150,
    "post_statements": 200,
    "pass_ownership": 205,
    "repossess_earlier": 207,
    "take_own_sales": 208,
    "settle_crrs": 210,
    "post_auctions": 280,
    "take_liquidation_results": 285,
    "bill_performance": 320,
    "feed_fund": 360,
    "bill_interest": 390,
    "issue_uplift": 390,
    "issue_invoices": 400,
    "close_cycles": 500,
    "collect_debts": 540,
    "pay_creditors": 550,
    "pass_ownership_again": 565,
    "liquidate": 570,
    "review_plans": 590,
    "assign_auction_limits": 595,
    "close_bids": 597,
    "calculate_credit": 600,
    "make_calls": 620,
    "record_closing_balances": 10**9,
}


def with_numbered_steps(stages: Sequence[Stage]) -> list[Stage]:
    """Each numbered step goes before the first planned one that has a higher number."""
    merged = list(stages)
    for added in sorted(STEPS.values(), key=lambda added: (added.order, added.name)):
        later = (n for n, stage in enumerate(merged) if ORDERS.get(stage[0].id, 0) > added.order)
        merged.insert(next(later, len(merged)), [Step(id=added.name, summary=added.name, run=added.run)])
    return merged
