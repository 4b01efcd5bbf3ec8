"""The register behind `gridsettle check`. Each app adds its own checks from its `checks` module."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from django.db.models import F

from settlements.markets.models import Market
from settlements.store.snapshot import snapshot

Check = Callable[[Market], Iterable[str]]
CHECKS: dict[str, Check] = {}


@dataclass(frozen=True)
class Discrepancy:
    market: str
    check: str
    message: str

    def __str__(self) -> str:
        return f"{self.market}: {self.check}: {self.message}"


def books_check(name: str) -> Callable[[Check], Check]:
    """Register a function that yields one sentence for each discrepancy."""

    def register(check: Check) -> Check:
        CHECKS[name] = check
        return check

    return register


def check_books(market: Market) -> list[Discrepancy]:
    """Every check sees the books at the same moment. None waits for a writer, or makes one wait."""
    with snapshot():
        market.refresh_from_db()
        return [
            Discrepancy(market.code, name, found) for name, check in CHECKS.items() for found in check(market)
        ]


@books_check("participants")
def participants_stay_in_their_market(market: Market) -> Iterator[str]:
    for participant in market.participants.exclude(counter_party__market=F("market")):
        yield f"{participant} belongs to a Counter-Party of another market."


# The first release's name.
Problem = Discrepancy
