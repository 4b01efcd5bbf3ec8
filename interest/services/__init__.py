from interest.services.events import MemberEntry, record_event
from interest.services.rates import ferc_interest, record_rate

__all__ = ["Entry", "MemberEntry", "ferc_interest", "record_event", "record_rate"]


# The first release's name.
Entry = MemberEntry
