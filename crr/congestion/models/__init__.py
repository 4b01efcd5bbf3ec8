from crr.congestion.models.inputs import ConstraintDay, FuelPrice, NodeResource, PointZone, Pool, PreAssigned
from crr.congestion.models.results import Distribution, RentDay, Share, ShortfallCharge

__all__ = [
    "ConstraintDay",
    "Distribution",
    "FuelPrice",
    "NodeResource",
    "PointZone",
    "Pool",
    "PreAssigned",
    "RentDay",
    "Share",
    "ShortfallCharge",
]
