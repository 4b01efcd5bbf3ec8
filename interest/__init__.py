"""Non-performance charges, bonus credits and interest."""

from settlements import compat  # noqa: F401  (serves the import paths of earlier releases)
