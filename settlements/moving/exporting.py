"""The files in which a market's books leave. An app declares its own in its `reports` module."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from settlements.files.reporting import Request
from settlements.markets.models import Market

Rows = Callable[[Request], Iterable[Mapping[str, Any] | Sequence[Any]]]

# The import kinds, in the order in which the new market takes them.
KINDS = (
    *("holidays", "counter-parties", "unsecured-limits", "participants", "statements", "earlier-lines"),
    *("open-invoices", "opening-balances", "late-payments", "payments", "issuers", "held-instruments"),
    *("collateral", "instrument-amendments", "collateral-yields", "activity"),
    *("payment-instructions", "account-map", "point-types", "determinants", "meter-coverage"),
    *("crr-holdings", "pre-assigned-crrs", "fuel-prices", "node-resources", "point-zones", "crr-pools"),
    *("credit-inputs", "futures", "credit-estimates", "operator-figures", "expected-totals"),
)


@dataclass(frozen=True)
class Export:
    columns: Sequence[str]
    rows: Rows


EXPORTS: dict[str, Export] = {}
LEFT_BEHIND: list[Callable[[Market], Iterable[str]]] = []


def export(kind: str, columns: str) -> Callable[[Rows], Rows]:
    """Register the rows that the import `kind` needs, in a market that starts on this one's open day."""

    def register(rows: Rows) -> Rows:
        EXPORTS[kind] = Export(columns.split(), rows)
        return rows

    return register


def left_behind(say: Callable[[Market], Iterable[str]]) -> Callable[[Market], Iterable[str]]:
    """Register a function that names, in sentences, what no file carries."""
    LEFT_BEHIND.append(say)
    return say
