from crr.congestion.imports import constraints, reference

__all__ = ["constraints", "reference"]
