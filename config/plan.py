"""The day plan: every step of a day's close, in order. `gridsettle plan` prints it.

A step is declared in its app's `tasks` module, with the steps that it must follow. A system check refuses
a plan that leaves one out or puts it too early.
"""

from config.demo import tasks as demo
from credit import tasks as credit
from credit.forecast import tasks as forecast
from crr import tasks as crr
from crr.auctions import tasks as auctions
from crr.congestion import tasks as congestion
from crr.liquidation import tasks as liquidation
from interest import tasks as interest
from settlements.banking import tasks as banking
from settlements.billing import tasks as billing
from settlements.collateral import tasks as collateral
from settlements.defaults import tasks as defaults
from settlements.disputes import tasks as disputes
from settlements.energy import tasks as energy
from settlements.files import tasks as files
from settlements.jobs.plan import DayPlan, Phase
from settlements.ledger import tasks as ledger
from settlements.notices import tasks as notices

PLAN = DayPlan(
    closing=[
        Phase(
            "intake",
            [
                banking.match_earlier_entries,
                billing.take_in_money,
                defaults.take_declarations,
                billing.post_settled,
                billing.post_statements,
                auctions.pass_ownership,
                liquidation.repossess_first,
                liquidation.take_own_sales,
            ],
        ),
        Phase("rate", parallel=[crr.settle_crrs, energy.settle_energy]),
        Phase(
            "bill",
            [
                congestion.share_congestion_rent,
                auctions.post_results,
                congestion.bill_pre_assigned,
                congestion.distribute_crr_money,
                liquidation.take_results,
                interest.bill_performance,
                defaults.feed_fund,
                interest.bill_interest,
                defaults.issue_uplift,
                billing.issue_invoices,
                disputes.review_disputes,
            ],
        ),
        Phase(
            "collect",
            [
                billing.close_cycles,
                defaults.collect_debts,
                billing.pay_creditors,
                auctions.pass_ownership_again,
                liquidation.liquidate,
                defaults.review_plans,
                banking.make_payment_run,
            ],
        ),
        Phase(
            "credit",
            [auctions.assign_limits, auctions.close_bids],
            parallel=[credit.calculate_credit],
            then=[credit.make_calls],
        ),
        Phase("finish", [demo.play_demo, banking.take_accruals, ledger.record_closing_balances]),
    ],
    opening=[
        notices.announce_close,
        credit.apply_party_changes,
        collateral.review_collateral,
        billing.book_opening_money,
        billing.make_corrections,
        banking.match_bank_entries,
        credit.resume_recalculations,
        forecast.refresh_forecast,
    ],
    versions={"latest import": files.latest_import},
)
