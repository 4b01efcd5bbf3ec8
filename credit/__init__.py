"""Exposure, available credit, limits and collateral calls."""

from settlements import compat  # noqa: F401  (serves the import paths of earlier releases)
