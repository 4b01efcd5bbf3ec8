"""Credit's settings, under every method."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import partial

from settlements.kernel.months import month_label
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

CLASSIC, CURRENT, BALANCES = "classic", "2026", "balances"
BUSINESS_DAYS, BILLING_DAYS, NEVER = "business_days", "billing_days", "never"
FULL, SHORT = "full", "short"
AS_POSTED, BY_POSITION = "as_posted", "by_position"
FIRST_INVOICE, FIRST_ACTIVITY = "first_invoice", "first_activity"
BOTH, BANK = "both", "bank"

_nprr = partial(Setting, source="ERCOT NPRR, ACL, EAL, FCE Calculation Updates (June 2008)")
_protocol = partial(Setting, source="ERCOT Nodal Protocols 16.11 (August 2026)")
_inferred = partial(Setting, source="Inferred from ERCOT's posted path-specific adders")


@dataclass(frozen=True)
class Weights:
    """W1 to W4, keyed by delivery month (`2025-07`), month of any year (`7`) or `default`."""

    by_month: Mapping[str, tuple[Decimal, ...]]

    def of(self, month: date) -> tuple[Decimal, ...]:
        keys = (month_label(month), str(month.month), "default")
        return next(self.by_month[key] for key in keys if key in self.by_month)


def _weights(text: str) -> Weights:
    if text.startswith("{"):
        groups = [(key, str(four)) for key, four in json.loads(text).items()]
    else:
        parts = (part.rpartition(":") for part in text.split(";") if part.strip())
        groups = [(key.strip() or "default", four.strip()) for key, _, four in parts]
    by_month = {}
    for key, four in groups:
        if not re.fullmatch(r"default|(\d{4}-)?(0[1-9]|1[0-2])|[1-9]", key):
            raise ValueError(f"{key!r} is not a month; write 0.25,0.25,0.25,0.25; 2025-07: 1,0,0,0")
        if key.lstrip("0") in by_month:
            raise ValueError(f"weights for {key} are given twice")
        by_month[key.lstrip("0")] = weights = list_of(share, 4)(four)
        if sum(weights) != 1:
            raise ValueError(f"the four weights must sum to 1, not {sum(weights)}")
    if not by_month:
        raise ValueError("expected four weights between commas")
    return Weights({"default": (Decimal("0.25"),) * 4} | by_month)


def _day_of_year(text: str) -> tuple[int, int]:
    try:
        day = date.fromisoformat(f"2000-{text}")
    except ValueError:
        raise ValueError("expected a month and day, such as 05-16") from None
    return day.month, day.day


def _nucadj(text: str) -> Decimal:
    if (value := share(text)) < Decimal("0.2"):
        raise ValueError("NUCADJ is at least 20%")
    return value


def _week_weights(text: str) -> tuple[Decimal, ...]:
    if not any(weights := list_of(number(0, 1000), 3)(text)):
        raise ValueError("at least one week must have a weight")
    return weights


_days = integer(1, 3660)
_factor = number(0, 1000)

# What is calculated, and when.
METHOD = Setting(
    "credit.method",
    choice(CLASSIC, CURRENT, BALANCES),
    CLASSIC,
    "The formulas: ERCOT's of 2008, ERCOT's of 2026, or only what is owed against what is held.",
    presets={ERCOT_2026: CURRENT, PJM: BALANCES},
)
FREQUENCY = Setting(
    "credit.frequency",
    choice(BUSINESS_DAYS, BILLING_DAYS, NEVER),
    BUSINESS_DAYS,
    "Which closes calculate credit: Business Days, days when invoices go out or fall due, or none.",
    presets={PJM: BILLING_DAYS},
)
SAME_DAY_PAYMENTS = Setting(
    "credit.same_day_payments",
    flag,
    "true",
    "Between closes, an invoice paid on the open day leaves OUT at once. A close counts it through that day.",
)
PART_SIZE = Setting(
    "credit.part_size",
    integer(1, 100_000_000),
    "600000",
    "A market with more CRRs than this is calculated in parts of about this size, which workers share.",
)

# Estimated Aggregate Liability
IEL_DAYS = _nprr(
    "credit.iel_days",
    integer(),
    "60",
    "Days for which IEL counts in EAL.",
    presets={ERCOT_2026: "40"},
)
IEL_FROM = _protocol(
    "credit.iel_from",
    choice(FIRST_INVOICE, FIRST_ACTIVITY),
    FIRST_INVOICE,
    "When IEL's days begin: the first invoice, or the first operating day with anything to settle.",
    presets={ERCOT_2026: FIRST_ACTIVITY},
)
ADTE_DAYS = _nprr("credit.adte.days", _factor, "40", "Days of real-time activity that ADTE extrapolates.")
ADTE_INVOICES = _nprr("credit.adte.invoices", integer(1, 100), "2", "RTM invoices that ADTE averages over.")
ADTE_LOOKBACK = _nprr("credit.adte.lookback_days", _days, "60", "Days over which the highest ADTE is taken.")
DALE_DAYS = _nprr("credit.dale.days", _factor, "16", "Days of DAM activity that the 2008 DALE extrapolates.")
DALE_INVOICES = _nprr(
    "credit.dale.invoices", integer(1, 100), "7", "DAM invoices that the 2008 DALE averages over."
)
PUL_LATER = _nprr(
    "credit.pul.later_share", share, "0.25", "The share counted in PUL of amounts that are over a year away."
)

# Future Credit Exposure, 2008
WEIGHTS = Setting(
    "credit.weights",
    _weights,
    "0.25,0.25,0.25,0.25",
    "W1 to W4: ACP, today, five-day, previous month. For one delivery month add `; 2025-07: 1,0,0,0`.",
)
OBLIGATION_SPAN = Setting(
    "credit.obligation_span",
    choice(FULL, SHORT),
    FULL,
    "Whether obligations count in full, or like options only to the end of next month.",
)
ACPE_FLOOR = Setting(
    "credit.acpe.floor",
    flag,
    "true",
    "Whether FCEOBL is at least ACPEOBL. Without that floor it can be negative, and is then redone.",
)
ACPE_FLAT = _nprr("credit.acpe.flat", _factor, "10", "ACPE in $/MWh for a price from 0 to the threshold.")
ACPE_THRESHOLD = _nprr("credit.acpe.threshold", _factor, "15", "The price above which ACPE falls.")
ACPE_NUMERATOR = _nprr(
    "credit.acpe.numerator", number(0), "150", "Above the threshold, ACPE is this ÷ the price."
)

# Limits, warnings and calls
USABLE = _nprr("credit.usable_share", share, "0.9", "The part of ACL open to CRR auctions and the DAM.")
WARNING = _protocol("credit.warning_share", share, "0.9", "TPE at this part of its cover brings a warning.")
CALL_DAYS = _protocol("credit.call_days", integer(1, 60), "2", "Bank Business Days in which to meet a call.")
CALL_CALENDAR = _protocol(
    "credit.call_calendar",
    choice(BOTH, BANK),
    BOTH,
    "Who must be open on the day that a call falls due: both the banks and the operator, or the banks alone.",
    presets={ERCOT_2026: BANK},
)
CALLS = Setting(
    "credit.calls",
    flag,
    "true",
    "Whether new warnings and calls go out. Those already sent are still followed up.",
    presets={PJM: "false"},
)

# ERCOT's rules of 2026
MARGIN = _protocol("credit.margin", _factor, "1.1", "What ACLC and ACLD multiply TPEA and TPES by.")
IA_CRRAH = _protocol("credit.ia.crrah", money, "500000", "The Independent Amount with a CRRAH.")
IA_OTHER = _protocol("credit.ia.other", money, "200000", "The Independent Amount without a CRRAH.")
MCE_FACTOR = _protocol("credit.mce.maf", number(1, 1000), "1", "MAF, which scales MCE.")
KEPT_AFTER_TERMINATION = _protocol(
    "credit.termination.least_kept", money, "5000", "The least collateral kept of a terminated Counter-Party."
)
OFFER_CAP = _protocol("credit.imce.offer_cap", money, "5000", "DASWCAP, the DAM's offer cap in $/MWh.")
IMCE_MULTIPLIER = _protocol("credit.imce.multiplier", _factor, "50", "nm, the notional multiplier in IMCE.")
IMCE_SHARE = _protocol("credit.imce.cap_share", share, "0.09", "cif, the cap interval factor in IMCE.")
RTLE_DAYS = _protocol("credit.rtle.days", _days, "14", "Days of Initial statements in RTLE and URTA.")
RTLE_LOOKBACK = _protocol(
    "credit.rtle.lookback_days", _days, "20", "Days over which the highest RTLE is taken."
)
RTLE_SUMMER_LOOKBACK = _protocol("credit.rtle.summer_lookback_days", _days, "40", "The same, in summer.")
SUMMER = _protocol(
    "credit.rtle.summer",
    list_of(_day_of_year, 2),
    "05-16,09-15",
    "The first and last day of summer, for RTLE's look-back.",
)
URTA_DAYS = _protocol("credit.urta.days", _factor, "9", "Days of real-time activity that URTA extrapolates.")
URTA_LOOKBACK = _protocol(
    "credit.urta.lookback_days", _days, "40", "Days over which the highest URTA is taken."
)
TRADER_LOOKBACK = _protocol(
    "credit.trader_lookback_days",
    _days,
    "20",
    "Days over which a pure trader's highest RTLE and URTA are taken.",
)
DALE_STATEMENT_DAYS = _protocol("credit.dale.statement_days", _days, "7", "Days of DAM statements in DALE.")
RTL_FACTORS = _protocol("credit.rtl.factors", list_of(_factor, 2), "1.1,0.9", "RTL's mark-up and mark-down.")
RTLF_FACTOR = _protocol("credit.rtlf.factor", _factor, "1.5", "What RTLF multiplies recent RTL by.")
RTLF_DAYS = _protocol("credit.rtlf.days", _days, "7", "Days of RTL in RTLF.")
FINAL_DAYS = _protocol("credit.out.final_days", _factor, "55", "Days of Final statements still to come.")
TRUE_UP_DAYS = _protocol("credit.out.true_up_days", _factor, "180", "Days of True-Ups still to come.")
RESETTLEMENT_DAYS = _protocol(
    "credit.out.mean_days", _days, "21", "Days of Final and True-Up statements that OUT averages over."
)
M1_BANK_DAYS = _protocol(
    "credit.m1.bank_days", integer(1, 60), "8", "Bank Business Days that M1 looks ahead."
)
M1_MOST = _protocol(
    "credit.m1.transition_days", integer(0, 60), "8", "The most days that serving load adds to M1."
)
M1_METERS = _protocol(
    "credit.m1.meters_a_day",
    integer(1, 10**9),
    "100000",
    "Meters that can be moved to another provider in a day, for M1.",
)
ADDER_YEARS = _protocol("credit.adder.years", integer(1, 10), "3", "Years of prices behind an adder and PWA.")
ADDER_WINDOWS = _inferred(
    "credit.adder.windows",
    list_of(integer(1, 100), 3),
    "18,8,28",
    "Daily means in one sample, for PeakWD, PeakWE and Off-peak.",
)
ADDER_PERCENTILE = _inferred(
    "credit.adder.percentile", number(0, 100), "1", "The percentile of a path's samples that sets its adder."
)
ADDER_AUTUMN = _inferred(
    "credit.adder.autumn_day",
    choice(AS_POSTED, BY_POSITION),
    AS_POSTED,
    "Peak hours of the 25-hour day: the 6th to 21st with the 25th left out, or the 7th to 22nd.",
)
ADDER_COVERAGE = Setting(
    "credit.adder.coverage",
    share,
    "0.95",
    "A path has enough history when this part of its block's days in those years have prices.",
)
POSTED_DAYS = Setting(
    "credit.adder.posted_days",
    optional(_days),
    "none",
    "How many days old a posted adder may be and still replace the computed one; `none` for any age.",
)
HOLDINGS_PRICE = Setting(
    "credit.pwacp.holdings",
    flag,
    "true",
    "Where no award is on file for a path, PWACP takes the price on the holding's own record, not 0.",
)

# The terms of 2026 that are computed from determinants, prices and futures
SYSTEM_LOAD = "SYSLOAD"  # a market total: system load in MWh, before the meters are read
TOTALS_READ.add(SYSTEM_LOAD)
DAM_LESS_RT, RT_LESS_DAM = "dam_less_real_time", "real_time_less_dam"

T1 = _protocol("credit.mce.t1", _factor, "2", "Days of generation in MCE's term c.")
T2 = _protocol("credit.mce.t2", _factor, "5", "Days of load in MCE's term b.")
T3 = _protocol("credit.mce.t3", _factor, "5", "Days of generation in MCE's term b.")
T4 = _protocol("credit.mce.t4", _factor, "1", "Days of DAM awards in MCE's term d.")
T5_LOAD = _protocol("credit.mce.t5_load", _factor, "5", "Days of trades in MCE's term b, with load.")
T5_OTHER = _protocol("credit.mce.t5_other", _factor, "2", "Days of trades in MCE's term b, without load.")
T6 = _protocol("credit.mce.t6", _factor, "2", "Days of load in MCE's term a.")
BTCF = _protocol("credit.mce.btcf", share, "0.8", "The part of net purchases by trade that MCE credits.")
NUCADJ = _protocol("credit.mce.nucadj", _nucadj, "0.2", "The part of generation that MCE takes to be lost.")
DART_SIGN = Setting(
    "credit.mce.dart",
    choice(DAM_LESS_RT, RT_LESS_DAM),
    DAM_LESS_RT,
    "Which way round MCE's term d takes the difference of DAM and real-time prices.",
)
M1_DISCOUNT = _protocol("credit.m1.discount", share, "0", "DF, which cuts the days that load adds to M1.")
IEL_FLOOR = _protocol("credit.iel.floor", share, "0.2", "The least share of a declared volume in IEL.")
IEL_FLOOR_BOTH = _protocol("credit.iel.floor_both", share, "0.1", "The same, with load and generation.")
IEL_HUB = _protocol("credit.iel.hub", str, "HB_HUBAVG", "The point whose real-time prices give RTAEP.")
RTAEP_DAYS = _protocol("credit.iel.price_days", _days, "7", "Days of real-time prices in RTAEP.")
CARD_MONTHS = Setting(
    "credit.card.months", integer(1, 120), "2", "Months before the present one whose revenue counts in CARD."
)
FORWARD_HUB = _protocol(
    "credit.forward.hub", str, "HB_NORTH", "The point that futures marks are set against."
)
FORWARD_WEIGHTS = _protocol(
    "credit.forward.weights", _week_weights, "1,1,1", "The proportions in which three weeks of futures count."
)
FUTURES_AGE = Setting(
    "credit.forward.mark_days", integer(0, 366), "7", "How many days old a futures mark may be."
)
