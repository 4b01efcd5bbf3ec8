"""The chart of accounts: what type an account is, and whose. Apps declare theirs in `accounts` modules."""

from typing import NamedTuple

from django.db import models


class AccountType(models.TextChoices):
    ASSET = "asset"
    LIABILITY = "liability"
    EQUITY = "equity"
    INCOME = "income"
    EXPENSE = "expense"
    CLEARING = "clearing"  # money on its way from some participants to others
    UNCLASSIFIED = "unclassified"


class OwnerType(models.TextChoices):
    OPERATOR = "operator"
    PARTICIPANT = "participant"
    COUNTER_PARTY = "counter_party", "Counter-Party"


class Classification(NamedTuple):
    type: str
    owner_type: str
    owner: str = ""


_CHART: dict[str, Classification] = {}
_CONTROLLED: set[str] = set()


def declare(account_type: AccountType, *codes: str, owner: OwnerType = OwnerType.OPERATOR) -> None:
    """A code that ends in a colon stands for all that begin with it; a party's own code follows the colon."""
    for code in codes:
        _CHART[code] = Classification(account_type, owner)


def control(*codes: str) -> None:
    """Mark operator accounts that other records add up to, which are never posted to by hand."""
    _CONTROLLED.update(codes)


def is_controlled(code: str) -> bool:
    """An account under a controlled one is controlled too."""
    return any(f"{code}:".startswith(f"{controlled}:") for controlled in _CONTROLLED)


def classify(code: str) -> Classification:
    """By the longest declaration that fits."""
    prefixes = [code[: place + 1] for place, character in enumerate(code) if character == ":"]
    for declared in (code, *reversed(prefixes)):
        if found := _CHART.get(declared):
            is_operators = found.owner_type == OwnerType.OPERATOR
            return found if is_operators else found._replace(owner=code.removeprefix(declared))
    return Classification(AccountType.UNCLASSIFIED, OwnerType.OPERATOR)
