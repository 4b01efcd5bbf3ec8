"""What markets ask of the apps above. `config.wiring` says who answers."""

from collections.abc import Collection, Sequence
from datetime import date
from typing import TYPE_CHECKING, Protocol

from settlements.kernel.ports import Port
from settlements.markets.models import CounterParty, Market, Participant

if TYPE_CHECKING:
    from settlements.markets.rules.prices import Grid
    from settlements.markets.services.price_corrections import Correction


class Inbox(Protocol):
    def has_pending(self, market: Market) -> bool: ...

    def drain(self, market: Market) -> None:
        """Apply the writes that were accepted while the books were busy."""


class MoveGuard(Protocol):
    def check_move(self, participant: Participant, counter_party: CounterParty) -> None:
        """Raise UserError if the participant may not pass to this Counter-Party."""


class Resettlement(Protocol):
    """Marks the days that were settled on prices which have changed. The market is locked."""

    def prices_changed(self, market: Market, kind: str, days: Collection[date]) -> int:
        """Returns how many closed days the next close will resettle."""

    def outage_changed(self, market: Market, day: date) -> None:
        """A DAM outage of `day` is being recorded or withdrawn."""


class TotalsReader(Protocol):
    def totals_changed(self, market: Market, names: Collection[str], days: Collection[date]) -> None:
        """Market totals have been recorded or corrected. The market is locked."""


class PriceHolds(Protocol):
    """Keeps back the changes to final prices. The market is locked."""

    def hold_prices(
        self, market: Market, kind: str, day: date, grid: "Grid", origin: str
    ) -> "tuple[Grid, int]":
        """The prices that may be recorded now, and how many are held."""

    def hold_corrections(
        self, market: Market, kind: str, day: date, corrections: "Sequence[Correction]", origin: str
    ) -> "list[Correction]":
        """Those that may be recorded now."""


class WaitingJobs(Protocol):
    def wake(self, market: Market) -> None:
        """Let every job that waits for an input check for it again."""


class Dealings(Protocol):
    def require_nothing_due(self, party: CounterParty) -> None:
        """Raise UserError if anything on the books can still fall due from it."""

    def return_collateral(self, party: CounterParty) -> None:
        """Release all that is held for it."""

    def hand_over(self, party: CounterParty, into: CounterParty) -> None:
        """Pass on what is held in its own name, or raise UserError if it cannot be merged now."""


DEALINGS: Port[Dealings] = Port("markets.dealings")
INBOX: Port[Inbox] = Port("markets.inbox")
MOVE_GUARDS: Port[Sequence[MoveGuard]] = Port("markets.move_guards")
PRICE_HOLDS: Port[PriceHolds] = Port("markets.price_holds")
RESETTLEMENTS: Port[Sequence[Resettlement]] = Port("markets.resettlements")
TOTALS_READERS: Port[Sequence[TotalsReader]] = Port("markets.totals_readers")
WAITING_JOBS: Port[WaitingJobs] = Port("markets.waiting_jobs")
