"""The books: markets, jobs, files, the ledger, billing and defaults."""

from settlements import compat  # noqa: F401  (serves the import paths of earlier releases)
