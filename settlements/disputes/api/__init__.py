from settlements.disputes.api import disputes, resettlements, shadow

__all__ = ["disputes", "resettlements", "shadow"]
