"""The charge types that are computed. Importing a module declares its formulas."""

from settlements.energy.rules.charges import day_ahead, load, make_whole, real_time, reserves

__all__ = ["day_ahead", "load", "make_whole", "real_time", "reserves"]
