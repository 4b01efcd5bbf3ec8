from interest.models import InterestCharge
from interest.services import accruals, bills
from settlements.jobs.plan import market_has, step

bill_performance = step(
    "bill_performance", summary="Bill the month's non-performance charges and bonuses.", after=["book_money"]
)(bills.bill_performance)
bill_interest = step(
    "bill_interest",
    summary="Bill interest on late payments and on refunds.",
    after=["bill_performance"],
    only_if=market_has(InterestCharge),
    needs=accruals.require_rates,
)(accruals.bill_interest)
