"""How lines 1667 and 2667 read on the bill."""

from datetime import date

from interest.rules.bill import CHARGE_LINE, CREDIT_LINE, LineKind
from settlements.kernel.months import month_label

AS_PUBLISHED, ADJUSTMENT, LINE_ITEM = "as_published", "adjustment", "line_item"
INSIDE_FROM = date(2023, 4, 1)

LINE_NAMES = {CHARGE_LINE: "Non-Performance Charge", CREDIT_LINE: "Bonus Performance Credit"}
ITEM_KINDS = {CHARGE_LINE: "non_performance_charge", CREDIT_LINE: "bonus_credit"}
ADJUSTMENT_DESCRIPTIONS = {LineKind.INTEREST: "Interest", LineKind.TRUE_UP: "", LineKind.DEFAULT: "Default"}


def shown_as(kind: LineKind, billing_month: date, display: str) -> LineKind:
    """The kind of entry on the bill that holds a line: all but `initial` are adjustments."""
    inside = display == LINE_ITEM or (display == AS_PUBLISHED and billing_month >= INSIDE_FROM)
    return LineKind.INITIAL if kind == LineKind.INTEREST and inside else kind


def caption(line_item: int, shown: LineKind, for_month: date, event: str) -> str:
    """An entry's whole text, for an invoice that has one column for it."""
    name = f"{line_item} {LINE_NAMES[line_item]}, {event}"
    if shown == LineKind.INITIAL:
        return f"{name}, {month_label(for_month)}"
    return f"{name}, adjustment to {month_label(for_month)}: {ADJUSTMENT_DESCRIPTIONS[shown]}".removesuffix(
        ": "
    )
