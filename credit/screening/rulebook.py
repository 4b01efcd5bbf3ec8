from datetime import time
from functools import partial

from settlements.kernel.rulebook import Setting, integer, money, share

_protocol = partial(Setting, source="ERCOT Nodal Protocols 4.4.10")


def _percentile(key: str, default: int, what: str) -> Setting[int]:
    return _protocol(
        f"screening.{key}_percentile", integer(0, 100), str(default), f"The percentile of {what}."
    )


def _clock_time(text: str) -> time:
    if (found := time.fromisoformat(text)).tzinfo:
        raise ValueError("give the market's own time, as in 10:00")
    return found


DAYS = _protocol("screening.days", integer(1, 366), "30", "Days of history behind a percentile or a factor.")
BID = _percentile("bid", 85, "DAM prices up to which an energy bid counts in full")
OFFER_CLEARS = _percentile("offer_clears", 50, "DAM prices at which an energy-only offer is taken to clear")
OFFER_VALUE = _percentile("offer_value", 45, "DAM prices at which such an offer is valued")
RESOURCE_CLEARS = _percentile(
    "resource_clears", 45, "DAM prices at which a resource's offer is taken to clear"
)
RESOURCE_VALUE = _percentile("resource_value", 50, "DAM prices at which a resource's offer is valued")
RESERVE = _percentile("reserve", 50, "a service's prices at which an obligation is valued")
SPREAD = _percentile("spread", 90, "real-time losses on energy-only offers, PTP bids and ancillary offers")
E1 = _percentile("e1", 95, "Ratio1 that is e1")
FAVOURABLE_E1 = _percentile("favourable_e1", 75, "Ratio1 that is e1, with favourable treatment")
FAVOURABLE_E2 = _percentile("favourable_e2", 25, "Ratio2 that is e2, with favourable treatment")
MATCHED = _protocol(
    "screening.matched_share", share, "90%", "The part of a PTP bid's price that a CRR covers."
)
LINKED = _protocol(
    "screening.linked_share", share, "10%", "The part of a linked PTP bid's price that counts."
)
REVIEW_DAYS = _protocol("screening.review_days", integer(1, 366), "14", "Days between reviews of e1 and e2.")
CLOSES = _protocol(
    "screening.closes", _clock_time, "10:00", "When a live market's submissions close, on the day before."
)
DAYS_AHEAD = Setting("screening.days_ahead", integer(1, 366), "14", "The furthest day for a submission.")
FEWEST_DAYS = Setting(
    "screening.fewest_days", integer(1, 366), "15", "A percentile needs so many days' prices."
)
STAND_IN = Setting(
    "screening.stand_in", money, "250", "The least loss or reserve price assumed with fewer days, in $/MWh."
)
