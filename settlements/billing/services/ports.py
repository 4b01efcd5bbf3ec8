"""What billing asks of the bank's statements. `config.wiring` says who answers."""

from datetime import date
from decimal import Decimal
from typing import Protocol

from settlements.billing.models import Payment
from settlements.kernel.ports import Port
from settlements.markets.models import Market, Participant


class Bank(Protocol):
    def booked_from_bank(
        self,
        participant: Participant,
        reference: str,
        day: date,
        amount: Decimal,
        invoice: str,
        stored: Payment | None,
    ) -> Payment | None:
        """The payment that a statement has already booked for this one. The market may not be locked."""

    def follow_payments(self, market: Market) -> None:
        """Payments have been booked or reversed, which may explain entries that are in suspense."""


BANK: Port[Bank] = Port("billing.bank")
