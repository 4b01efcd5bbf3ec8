"""Collateral held, read from the ledger so that draws count."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from settlements.billing import accounts
from settlements.billing.models import CollateralKind
from settlements.kernel.money import ZERO, total
from settlements.ledger.services import balances
from settlements.markets.models import Market


def collateral_by_kind(
    market: Market, codes: Iterable[str] | None = None, through: date | None = None
) -> dict[str, dict[str, Decimal]]:
    """Positive amounts, by Counter-Party code and kind. One that never posted any is left out."""
    kinds = CollateralKind.values
    wanted = None if codes is None else [accounts.collateral(code, kind) for code in codes for kind in kinds]
    held: dict[str, dict[str, Decimal]] = defaultdict(dict)
    for account, amount in balances(
        market, prefix=accounts.COLLATERAL, codes=wanted, through=through
    ).items():
        _, kind, code = account.split(":", 2)
        held[code][kind] = ZERO - amount
    return dict(held)


def collateral_held(
    market: Market, codes: Iterable[str] | None = None, through: date | None = None
) -> dict[str, Decimal]:
    return {code: total(kinds.values()) for code, kinds in collateral_by_kind(market, codes, through).items()}
