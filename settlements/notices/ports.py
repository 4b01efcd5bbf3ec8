"""What events ask of the web layer. `config.wiring` says who answers."""

from typing import Protocol

from settlements.kernel.ports import Port


class Addresses(Protocol):
    def api_path(self, label: str, pk: int | None) -> str | None:
        """Where the API serves this row of the model with this label, if it does."""


ADDRESSES: Port[Addresses] = Port("notices.addresses")
