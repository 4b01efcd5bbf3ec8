"""Billing's answers to the ports of markets."""

from settlements.billing.models import OPEN
from settlements.kernel.errors import UserError
from settlements.markets.models import CounterParty, Participant


def check_move(participant: Participant, counter_party: CounterParty) -> None:
    """Debts stay with the collateral that backs them."""
    if participant.invoices.filter(OPEN).exists():
        raise UserError(f"{participant} has open invoices, so it cannot leave {participant.counter_party}.")
