from settlements.defaults.services.activity import ActivityBook
from settlements.defaults.services.breaches import (
    CHOSEN_FORMS,
    choose_form,
    collateral_factors,
    collateral_forms,
    cure_missed_call,
    end_level,
    in_breach,
    record_missed_call,
)
from settlements.defaults.services.cases import PUBLIC_CASES, cases_known_to, close_case
from settlements.defaults.services.declarations import (
    declare_breach,
    declare_now,
    record_declaration,
    why_not_declared,
)
from settlements.defaults.services.forecasts import (
    ExpectedUplift,
    bases_now,
    case_costs,
    expected_uplift,
    share_warnings,
    shares_by_method,
)
from settlements.defaults.services.funds import record_deposit
from settlements.defaults.services.liquidation import (
    book_liquidation,
    credit_note,
    finish_liquidation,
    start_liquidation,
)
from settlements.defaults.services.outlook import uplift_by_date
from settlements.defaults.services.planning import ISSUED, PLANNED, amount_left_to_uplift, schedule
from settlements.defaults.services.plans import record_plan
from settlements.defaults.services.shortfalls import still_short
from settlements.defaults.services.standing import PAID_SINCE, creditors_of, repayments_of, with_still_late
from settlements.defaults.services.statements import CaseTotals, statement, statements
from settlements.defaults.services.uplift import set_waiting_for

__all__ = [
    "CHOSEN_FORMS",
    "ISSUED",
    "PAID_SINCE",
    "PLANNED",
    "PUBLIC_CASES",
    "ActivityBook",
    "CaseTotals",
    "ExpectedUplift",
    "Totals",
    "amount_left_to_uplift",
    "bases_now",
    "book_liquidation",
    "case_costs",
    "cases_known_to",
    "choose_form",
    "close_case",
    "collateral_factors",
    "collateral_forms",
    "credit_note",
    "creditors_of",
    "cure_missed_call",
    "declare_breach",
    "declare_now",
    "end_level",
    "expected_uplift",
    "finish_liquidation",
    "in_breach",
    "record_declaration",
    "record_deposit",
    "record_missed_call",
    "record_plan",
    "repayments_of",
    "schedule",
    "set_waiting_for",
    "share_warnings",
    "shares_by_method",
    "start_liquidation",
    "statement",
    "statements",
    "still_short",
    "uplift_by_date",
    "why_not_declared",
    "with_still_late",
]


# The first release's name.
Totals = CaseTotals
