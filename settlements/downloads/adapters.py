"""Beat's tick queues the fetches of live markets that ask for them."""

from settlements.downloads.services.requests import queue_if_due

__all__ = ["queue_if_due"]
