"""A bank's statement as it is read, whatever its format."""

import re
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from settlements.kernel.money import LARGEST, total

CURRENCY = "USD"
LONGEST_TEXT, LONGEST_REFERENCE = 2000, 140

_NO_REFERENCE = re.compile(r"NONREF|NOTPROVIDED|NOT PROVIDED|NONE|N/?A|0*|\W*", re.IGNORECASE)
_RETURN = re.compile(r"\b(RETURN(ED)?|RTN|RTD|REVERSAL|REVERSED|RECALL(ED)?)\b", re.IGNORECASE)


class Unreadable(ValueError):
    """`row` is a line of a BAI2 file, or counts the entries of a camt file."""

    def __init__(self, cause: str, row: int | None = None) -> None:
        super().__init__(cause)
        self.row = row


@dataclass
class Line:
    row: int
    date: date
    amount: Decimal  # positive if received
    reference: str = ""  # the bank's
    sender_reference: str = ""
    text: str = ""
    other_account: str = ""  # the payer's, or the payee's
    batch: str = ""  # the bank's reference for the whole, if this is a part
    pending: bool = False
    returned: bool = False
    mixed: bool = False  # several transfers whose amounts are not given

    def __post_init__(self) -> None:
        if abs(self.amount) > LARGEST:
            raise Unreadable(f"the amount {self.amount} is too large", self.row)
        self.reference, self.sender_reference, self.batch = (
            "" if _NO_REFERENCE.fullmatch(text := tidy(one)) else text[:LONGEST_REFERENCE]
            for one in (self.reference, self.sender_reference, self.batch)
        )
        self.text, self.other_account = tidy(self.text)[:LONGEST_TEXT], tidy(self.other_account)[:64]
        self.returned = self.returned or bool(_RETURN.search(self.text))


@dataclass
class Sheet:
    """One account's part of a file."""

    format: str
    account: str
    date: date
    opening: Decimal | None = None
    closing: Decimal | None = None
    intraday: bool = False
    lines: list[Line] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.account = tidy(self.account).replace(" ", "")
        if len(self.account) > 64:
            raise Unreadable("an account's number is longer than 64 characters")
        if any(abs(balance) > LARGEST for balance in (self.opening, self.closing) if balance):
            raise Unreadable(f"a balance of account {self.account} is too large")

    @property
    def net(self) -> Decimal:
        return total(line.amount for line in self.lines if not line.pending)

    def imbalance(self) -> str:
        """What is wrong, if the entries do not lead from one balance to the other."""
        if self.opening is None or self.closing is None or self.opening + self.net == self.closing:
            return ""
        return (
            f"the balances of account {self.account} on {self.date} do not add up: it opens at "
            f"{self.opening:,.2f} and its entries come to {self.net:,.2f}, which gives "
            f"{self.opening + self.net:,.2f}, but it closes at {self.closing:,.2f}"
        )


def tidy(text: str) -> str:
    return " ".join(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text).split())


def require_dollars(currency: str, what: str, row: int | None = None) -> None:
    if (named := tidy(currency).upper()) not in ("", CURRENCY):
        raise Unreadable(f"{what} is in {named[:20]}, and the books are kept in {CURRENCY}", row)
