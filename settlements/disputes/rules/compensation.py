"""What a participant lost by a skipped or manual DAM step (Nodal Protocols 9.14.10). A loss is negative."""

from decimal import Decimal

from settlements.kernel.money import cents

SALE, PURCHASE, PTP = "sale", "purchase", "ptp"


def missed_award(kind: str, day_ahead: Decimal, real_time: Decimal, mw: Decimal) -> Decimal:
    """For a 15-minute interval of energy or a reserve, or for an hour of a PTP obligation."""
    gain = real_time - day_ahead if kind == SALE else day_ahead - real_time
    return cents(gain * mw / (1 if kind == PTP else 4))
