from collections.abc import Callable
from decimal import Decimal
from typing import TypeVar

from settlements.defaults.rules import funds, ladder, shares
from settlements.kernel.rulebook import (
    ERCOT_2026,
    PJM,
    Setting,
    choice,
    flag,
    integer,
    list_of,
    money,
    number,
    optional,
    share,
)
from settlements.markets.rulebook import TOTALS_READ

T = TypeVar("T")

TOTALS_READ.update(shares.TOTALS.values(), [shares.MEMBERS])

PROTOCOLS = "ERCOT Nodal Protocols"
UPLIFT_TALK = "ERCOT, CRR liquidation and default uplift presentation"
SURVEY = "Crescent Power, Allocation of DAM and RTM Default Amounts (2009)"

ALL = "all"
TRUE_UP, LATEST = "true_up", "latest"
INVOICE_MONTH, BILLING_PERIOD = "before_invoice", "billing_period"


def _some(kind: Callable[[str], T]) -> Callable[[str], tuple[T, ...]]:
    def parse(text: str) -> tuple[T, ...]:
        if not (values := list_of(kind)(text)):
            raise ValueError("expected at least one value")
        return values

    return parse


def _positive_money(text: str) -> Decimal:
    if not (amount := money(text)):
        raise ValueError("expected an amount above 0, or none")
    return amount


CURE_DAYS = Setting(
    "breach.cure_days",
    integer(0, 365),
    "1",
    "Bank Business Days in which a payment breach may be cured.",
    PROTOCOLS,
)
LADDER_FACTORS = Setting(
    "breach.ladder_factors",
    _some(number(1, 100)),
    "1.10, 1.15, 1.20",
    "Collateral required, as a multiple of TPE, after each late payment. One more flags termination.",
    PROTOCOLS,
)
LADDER_DAYS = Setting(
    "breach.ladder_days", _some(integer()), "60, 60, 90", "Days for which each factor holds.", PROTOCOLS
)
LADDER_WINDOW = Setting(
    "breach.ladder_window_days", integer(1), "365", "Days over which late payments are counted.", PROTOCOLS
)
LADDER_FORMS = Setting(
    "breach.ladder_forms",
    _some(choice(*ladder.FORMS)),
    ladder.ANY,
    "The form of collateral required after each late payment.",
    PROTOCOLS,
    {ERCOT_2026: f"{ladder.ANY}, {ladder.CASH_OR_LETTER}, {ladder.CASH_ABOVE_TPE}"},
)
LADDER_UNTIL_ENDED = Setting(
    "breach.ladder_until_ended",
    flag,
    "false",
    "Whether a late-payment level outlasts its days, until staff end it.",
    PROTOCOLS,
    {ERCOT_2026: "true"},
)
EXCESS_CASH_PAYS = Setting(
    "breach.excess_cash_pays",
    flag,
    "false",
    "Whether an invoice is on time if cash collateral held above TPE covers it.",
    PROTOCOLS,
    {ERCOT_2026: "true"},
)
DRAW_LATER_COLLATERAL = Setting(
    "recovery.draw_collateral",
    flag,
    "true",
    "Whether collateral posted after a short payment is drawn to repay it.",
)
EARLIEST_FIRST = Setting(
    "recovery.earliest_first",
    flag,
    "true",
    "Whether a debtor's payment goes to its Counter-Party's earliest debt, whichever invoice it names.",
    f"{SURVEY}; {PROTOCOLS}; an assumption for PJM",
    {PJM: "false"},
)
AUCTION_REVENUE_CARRIES = Setting(
    "recovery.auction_revenue_carries",
    flag,
    "false",
    "Whether auction revenue carries an unpaid auction invoice, which then cuts nobody and is not uplifted.",
    f"{PROTOCOLS}; the account is an assumption",
    {ERCOT_2026: "true"},
)
PLAN_GRACE = Setting(
    "recovery.plan_grace_days",
    integer(0, 365),
    "0",
    "Days by which a plan's instalment may be late before the plan is broken.",
)

WAIT_DAYS = Setting(
    "uplift.wait_days",
    integer(),
    "180",
    "Days from a short payment to the first set of uplift invoices that may charge it.",
    f"{SURVEY}; {PROTOCOLS}; an assumption for PJM",
    {ERCOT_2026: "90", PJM: "30"},
)
CAP = Setting(
    "uplift.cap",
    optional(_positive_money),
    "2500000",
    "The most that one set charges, over all cases; or none.",
    f"{UPLIFT_TALK}; an assumption for PJM",
    {PJM: "none"},
)
SPACING_DAYS = Setting(
    "uplift.spacing_days", integer(1), "30", "The fewest days between two sets.", UPLIFT_TALK
)
STREAMS = Setting(
    "uplift.streams",
    _some(choice(ALL, "DAM", "RTM", "AUCTION", "UPLIFT", "SETTLEMENT", "MONTHLY")),
    ALL,
    "The invoice streams whose shortfalls are uplifted.",
    f"{UPLIFT_TALK}; {SURVEY}",
)
METHOD = Setting(
    "uplift.method",
    choice(*shares.METHODS),
    shares.MAX_ACTIVITY,
    "How uplift is shared among participants.",
    f"{UPLIFT_TALK}; {SURVEY}",
    {PJM: shares.PER_CAPITA_AND_GROSS},
)
CATEGORIES = Setting(
    "uplift.categories",
    _some(choice(*shares.CATEGORIES)),
    ", ".join(shares.CLASSIC_CATEGORIES),
    "The categories of activity. A tie for a Counter-Party's largest goes to the one listed first.",
    f"{PROTOCOLS}; the tie is an assumption",
    {ERCOT_2026: ", ".join(shares.CATEGORIES)},
)
ACTIVITY_RUN = Setting(
    "uplift.activity_run",
    choice(TRUE_UP, LATEST),
    TRUE_UP,
    "Whether max_activity needs true-up data, or takes the latest run on file.",
    f"{UPLIFT_TALK}; {PROTOCOLS}",
    {ERCOT_2026: LATEST},
)
COUNT_CRRS_OWNED = Setting(
    "uplift.count_crrs_owned",
    flag,
    "false",
    "Whether derived crr_sales include the MWh of CRRs owned.",
    PROTOCOLS,
    {ERCOT_2026: "true"},
)
LAG_MONTHS = Setting(
    "uplift.lag_months",
    integer(1, 120),
    "3",
    "Months from the reference month of load_ratio and gross_dollars to the uplift invoice's.",
    SURVEY,
)
GROSS_PERIOD = Setting(
    "uplift.gross_period",
    choice(INVOICE_MONTH, BILLING_PERIOD),
    INVOICE_MONTH,
    "Whether gross_dollars looks back from the uplift invoice, or at the default's billing period.",
    SURVEY,
)
PERIOD_MONTHS = Setting(
    "uplift.period_months",
    integer(1, 120),
    "1",
    "The length of a default's billing period: months of invoices, ending with the short-paid one's.",
)
EQUAL_SHARE = Setting(
    "uplift.per_capita_share", share, "10%", "The part that per_capita_and_gross shares equally.", SURVEY
)
EQUAL_CAP = Setting(
    "uplift.per_capita_cap",
    optional(money),
    "none",
    "The most that a member pays of the equal part in a calendar year; or none.",
)
EXCLUDE_DECLARED = Setting(
    "uplift.exclude_declared",
    flag,
    "true",
    "Whether Counter-Parties in an open, declared default are exempt from sharing other defaults.",
)

FUND = Setting(
    "fund.kind",
    choice(funds.NO_FUND, funds.WORKING_CAPITAL, funds.INSURANCE),
    funds.NO_FUND,
    "The fund, if any, that covers a shortfall before uplift.",
    SURVEY,
)
FUND_SIZE = Setting(
    "fund.size", money, "0", "The target size of a working capital fund, reached by monthly calls.", SURVEY
)
FUND_MUTUAL = Setting(
    "fund.mutual",
    flag,
    "true",
    "Whether a working capital fund pays from everyone's contributions once the defaulter's are used.",
)
PTP_CHARGE = Setting(
    "fund.ptp_charge", number(0, 1000), "0", "An insurance fund's charge per MWh of ptp_obligations.", SURVEY
)
LATE_FEE = Setting(
    "fund.late_fee", money, "0", "An insurance fund's flat fee for a late payment or collateral.", SURVEY
)
LATE_FEE_RATE = Setting(
    "fund.late_fee_rate", share, "0", "An insurance fund's fee as a share of the late amount.", SURVEY
)
