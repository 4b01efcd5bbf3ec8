"""What the replayed prices do to everyone, whoever defaults."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from functools import cached_property

from credit.drill.models import Drill
from credit.drill.services.energy import replay_energy
from credit.drill.services.replay import PriceReplay, replay_prices
from credit.drill.services.valuing import Remainder
from credit.services import Moment
from settlements.jobs.services import report_progress
from settlements.kernel.money import ZERO
from settlements.kernel.months import each_day


class Shock:
    """`crrs` and `energy` are what each participant would owe, by its id."""

    def __init__(self, drill: Drill) -> None:
        market, self.moment = drill.market, Moment.now(drill.market)
        self.members = dict(market.participants.values_list("pk", "counter_party"))
        self.days: dict[date, date] = {}  # the past day that stands for each
        self.crrs: dict[int, Decimal] = {}
        self.energy: dict[int, Decimal] = {}
        self.notes: list[str] = []
        if (first := drill.replay_from) and (last := drill.replay_to):
            drill.replay_onto = onto = max(market.business_date, drill.replay_onto or date.min)
            self.days = {onto + (past - first): past for past in each_day(first, last)}
            replay = replay_prices(market, first, last, onto)
            report_progress(0.5, "repricing energy")
            self.energy, notes = replay_energy(market, self.days)
            self.crrs, self.notes = replay.owed, replay.notes + notes

    @cached_property
    def remainder(self) -> Remainder:
        return Remainder(self.moment, max(self.days, default=self.moment.valued), self.members)

    @cached_property
    def _fce(self) -> dict[int, Decimal]:
        return self.remainder.fce(self.days)

    def fce(self, party: int, now: Decimal) -> Decimal:
        return self._fce.get(party, ZERO) if self.days else now

    def billed(self, sales: Mapping[int, Decimal]) -> PriceReplay:
        """The replay and the liquidation, netted for each participant's invoice."""
        found = PriceReplay(max(self.days, default=self.moment.date))
        for amounts in (self.crrs, self.energy, sales):
            for who, amount in amounts.items():
                found.owed[who] += amount
        return found

    def by_party(self, amounts: Mapping[int, Decimal]) -> dict[int, Decimal]:
        sums: dict[int, Decimal] = defaultdict(lambda: ZERO)
        for who, amount in amounts.items():
            sums[self.members[who]] += amount
        return sums
