"""The terms that each method reports, and the names that they have in an explanation."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from credit.rulebook import BALANCES, CLASSIC, CURRENT
from settlements.kernel.explain import Figure


@dataclass(frozen=True)
class Calculated:
    """A figure, with the terms in it that reports show."""

    terms: Mapping[str, Decimal]
    figure: Figure


_CLASSIC = (
    "iel adte adte_max out pul dale eal acpe_obl fmm_obl fce_obl fce_opt fce_fgr fce tpe collateral acl "
    "crr_limit dam_limit"
)
_CURRENT = (
    "iel m1 rtle rtle_max rtlf dale rtlcns urta urta_max out ile eal mce pul tpea fce_obl fce_opt fce ia "
    "tpes tpe collateral lock aclc acld acl crr_limit dam_limit"
)
_DETAILS = "imce rtl udaa ufa uta card rfaf dfaf missing_inputs"
TERMS = {
    CLASSIC: (*_CLASSIC.split(), "stand_in", "mwh", "stand_in_mwh"),
    CURRENT: (
        *_CURRENT.split(),
        "mwh",
        "no_history_mwh",
        "crrs",
        "no_history_crrs",
        "npe",
        *_DETAILS.split(),
    ),
    BALANCES: tuple(_CLASSIC.split()),
}
NOT_COMPARED = ("rfaf", "dfaf", "missing_inputs")  # with the operator's figures, which are in dollars
EVERY_TERM = tuple(
    term for term in dict.fromkeys((*TERMS[CLASSIC], *TERMS[CURRENT])) if term not in NOT_COMPARED
)
COUNTS = frozenset({"m1", "crrs", "no_history_crrs", "missing_inputs"})
FACTORS = frozenset({"rfaf", "dfaf"})
HEADLINE = ("eal", "fce", "tpe", "collateral", "acl", "crr_limit", "dam_limit")  # columns of a result

_LABELS = {
    "adte_max": "Highest ADTE",
    "rtle_max": "Highest RFAF·RTLE",
    "urta_max": "Highest URTA",
    "ufa": "Final statements to come",
    "uta": "True-Up statements to come",
    "collateral": "Collateral",
    "crr_limit": "CRR auction limit",
    "dam_limit": "DAM limit",
    "lock": "Locked for auctions",
    "stand_in": "FMM on stand-ins",
    "mwh": "MWh",
    "stand_in_mwh": "MWh on stand-ins",
    "no_history_mwh": "MWh without history",
    "crrs": "CRRs",
    "no_history_crrs": "CRRs without history",
}


def label(term: str) -> str:
    return _LABELS.get(term, term.upper().replace("_", ""))
