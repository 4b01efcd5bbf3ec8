from settlements.disputes.services import daily
from settlements.jobs.plan import step

review_disputes = step(
    "review_disputes",
    summary="Let disputes' deadlines pass, close those that are settled, and announce resettlements.",
    after=["issue_invoices"],
    only_if=daily.has_work,
)(daily.review_disputes)
