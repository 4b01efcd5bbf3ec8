"""The files in which a market's books leave. An app declares its own in its `reports` module."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from settlements.files.reporting import Request

Rows = Callable[[Request], Iterable[Mapping[str, Any] | Sequence[Any]]]

# The import kinds, in the order in which the new market takes them.
KINDS = (
    *("holidays", "counter-parties", "unsecured-limits", "participants", "statements", "earlier-lines"),
    *("open-invoices", "opening-balances", "late-payments", "payments", "issuers", "held-instruments"),
    *("collateral", "instrument-amendments", "collateral-yields", "activity"),
    *("crr-holdings", "credit-inputs", "futures", "credit-estimates", "operator-figures", "expected-totals"),
)


@dataclass(frozen=True)
class Export:
    columns: Sequence[str]
    rows: Rows


EXPORTS: dict[str, Export] = {}


def export(kind: str, columns: str) -> Callable[[Rows], Rows]:
    """Register the rows that the import `kind` needs, in a market that starts on this one's open day."""

    def register(rows: Rows) -> Rows:
        EXPORTS[kind] = Export(columns.split(), rows)
        return rows

    return register
