"""Congestion revenue rights: prices, inventory and day-ahead settlement."""

from settlements import compat  # noqa: F401  (serves the import paths of earlier releases)
