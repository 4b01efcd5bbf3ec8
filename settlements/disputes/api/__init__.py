from settlements.disputes.api import disputes, resettlements

__all__ = ["disputes", "resettlements"]
