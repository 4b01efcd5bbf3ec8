"""Billing's chart of accounts."""

from settlements.billing.models import CollateralKind
from settlements.ledger.chart import AccountType, OwnerType, control, declare

CASH = "cash"
INSTRUMENTS = "instruments"  # letters of credit and surety bonds in hand
OPENING = "opening"  # the other side of all that is moved in; 0 once a whole trial balance has come

PARTICIPANT = "participant:"  # what is open on its invoices, signed
PREPAID = "prepaid:"  # its payments that no invoice has needed yet
COLLATERAL = "collateral:"
WRITTEN_OFF = "operator:written_off:"  # what the operator has borne for it, and not had back

# A cycle need not sum to zero. What is left over stays in the account of the amounts' source.
OPERATOR = {
    "DAM": "operator:congestion_rent",
    "RTM": "operator:real_time_imbalance",
    "AUCTION": "operator:auction_revenue",
    "UPLIFT": "operator:uplift",
    "PERFORMANCE": "operator:performance",
    "INTEREST": "operator:interest",
    "FUND": "fund:billed",
    "MISC": "operator:miscellaneous",
    "CARD": "operator:auction_revenue",
    "BALANCING": "operator:crr_balancing",
}

declare(AccountType.ASSET, CASH, INSTRUMENTS)
declare(AccountType.EQUITY, OPENING)
declare(AccountType.ASSET, PARTICIPANT, owner=OwnerType.PARTICIPANT)
declare(AccountType.LIABILITY, PREPAID, owner=OwnerType.PARTICIPANT)
declare(AccountType.CLEARING, "operator:")  # unless declared otherwise
declare(AccountType.EXPENSE, WRITTEN_OFF)
declare(AccountType.INCOME, OPERATOR["AUCTION"], OPERATOR["INTEREST"])
control(INSTRUMENTS)


def participant(code: str) -> str:
    return PARTICIPANT + code


def prepaid(code: str) -> str:
    return PREPAID + code


def written_off(code: str) -> str:
    return WRITTEN_OFF + code


def collateral(counter_party_code: str, kind: str) -> str:
    return f"{COLLATERAL}{kind}:{counter_party_code}"


def holding(kind: str) -> str:
    """Where the operator keeps collateral of this kind."""
    return CASH if kind == "cash" else INSTRUMENTS


# The kind is part of the code, so each has its own declaration.
for _kind in CollateralKind.values:
    declare(AccountType.LIABILITY, collateral("", _kind), owner=OwnerType.COUNTER_PARTY)
