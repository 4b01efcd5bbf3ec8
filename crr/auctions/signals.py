"""Announcements, sent with the market locked."""

from django.dispatch import Signal

from settlements.compat import legacy_names

# (counter_party): a limit was requested or assigned.
limits_changed = Signal()

# (market): auctions were added to the calendar, or revised.
calendar_changed = Signal()

# (auction, day, sales): an auction cleared here has posted, and these of the operator's offers sold.
auction_cleared = Signal()

# Superseded by `ports`, and kept for outside code: see `config.legacy`.
credit_for_auctions = Signal()
obligation_exposure = Signal()
portfolio_credit = Signal()
collecting_offers = Signal()
__getattr__ = legacy_names(__name__, "ask")
