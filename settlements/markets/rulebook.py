from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from settlements.kernel.allocation import LARGEST_REMAINDER, PER_LINE
from settlements.kernel.rulebook import PJM, Setting, choice, flag, integer


def _zone(text: str) -> ZoneInfo:
    try:
        return ZoneInfo(text)
    except (ZoneInfoNotFoundError, OSError, ValueError):
        raise ValueError("expected a time zone such as America/Chicago") from None


TIME_ZONE = Setting(
    "market.time_zone",
    _zone,
    "America/Chicago",
    "The zone in which a live market's days begin and end.",
    "ERCOT Nodal Protocols; PJM tariff",
    {PJM: "America/New_York"},
)
WHOLE, OWN = "whole", "own"
SCOPE = Setting(
    "market.scope",
    choice(WHOLE, OWN),
    WHOLE,
    "Whether the books hold the whole market, or only their own part, whose shares need `market-totals`.",
)
# The market totals that something reads. Each app's rulebook adds its own.
TOTALS_READ: set[str] = set()
SIGNED_TOTALS: set[str] = set()  # those of them that may be negative
MAX_CRRAHS = Setting(
    "market.max_crrahs",
    integer(1),
    "3",
    "The most CRR Account Holders that one Counter-Party may have.",
    "ERCOT, CRR liquidation and default uplift presentation",
)
ROUNDING = Setting(
    "allocation.rounding",
    choice(LARGEST_REMAINDER, PER_LINE),
    LARGEST_REMAINDER,
    "Whether pro-rata shares hand out every cent, or are each rounded alone with the odd cents set aside.",
    "PJM, Member Default of Non-Performance Charges (2016); otherwise an assumption",
    {PJM: PER_LINE},
)
APPROVE_LIMITS = Setting(
    "approvals.limits", flag, "false", "Whether raising an unsecured limit needs a second person."
)
HOLD_CORRECTIONS = Setting(
    "prices.hold_corrections",
    flag,
    "false",
    "Hold a correction to final prices, with its impacts, until an approval is recorded.",
)
