"""What these books make of a statement that the operator has sent."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from settlements.billing.models import Statement
from settlements.disputes.models import OperatorStatement
from settlements.disputes.ports import OTHER_CHARGES
from settlements.disputes.rules.differences import TOTAL, is_crr
from settlements.disputes.services.statements import RESETTLEMENT, lines_of, on_file
from settlements.energy.models import ComputedStatement, EnergyRun
from settlements.energy.rules.engine import charge_types, total_of
from settlements.energy.rules.periods import Period
from settlements.energy.rules.stored import pack_amounts
from settlements.energy.services.determinants import RANKS
from settlements.energy.services.explaining import explain_amount
from settlements.energy.services.issuing import amounts_of
from settlements.energy.services.previewing import ByParticipant, preview
from settlements.energy.services.sources import Sources
from settlements.jobs.services import Day, Waiting
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, to_cents
from settlements.markets.models import Market

SHORTFALL, FEE = "DACRRSAMT", "ESACAMT"


@dataclass
class Computed:
    """One run's amounts. `lacks` says why there are none."""

    run: EnergyRun | None = None
    amounts: ByParticipant = field(default_factory=dict)
    lacks: str = "No determinants are on file."


class Runs:
    """Works each run out once, however many participants' statements are compared with it."""

    def __init__(self, market: Market) -> None:
        self.today = Day(market, market.business_date)
        self._found: dict[tuple[date, str, str], Computed] = {}

    def of(self, day: date, stream: str, kind: str) -> Computed:
        if (day, stream, kind) not in self._found:
            self._found = {key: one for key, one in self._found.items() if key[0] == day}
            self._found[day, stream, kind] = self._compute(day, stream, kind)
        return self._found[day, stream, kind]

    def _compute(self, day: date, stream: str, kind: str) -> Computed:
        """The run as it was made. If it is still to be made or revised, what the data on file would give."""
        market = self.today.market
        if not (marked := market.determinant_days.filter(day=day).first()):
            return Computed()
        made = list(market.energy_runs.filter(operating_day=day, stream=stream).order_by("pk"))
        own = [one for one in made if one.run == kind and kind != RESETTLEMENT]
        if own and (own[-1] != made[-1] or not marked.stale):
            return Computed(own[-1], amounts_of(own[-1]))
        rank = RANKS[RESETTLEMENT if stream == "DAM" else kind]
        try:
            return Computed(*preview(Sources(self.today, day), stream, rank))
        except Waiting as missing:
            return Computed(lacks=f"It needs {missing}.")


class Ours:
    """Computed amounts, or else an imported statement's, with the CRR amounts that are billed beside them."""

    def __init__(self, theirs: OperatorStatement, runs: Runs) -> None:
        self.theirs, self.market = theirs, runs.today.market
        self.computed = runs.of(theirs.operating_day, theirs.stream, theirs.run)
        self.energy = self.computed.amounts.get(theirs.participant_id, {})
        key = theirs.participant, theirs.stream, theirs.operating_day
        self.others = {name: one for app in OTHER_CHARGES.get() for name, one in app.charges_of(*key).items()}

    @cached_property
    def imported(self) -> Statement | None:
        theirs = self.theirs
        if self.energy:
            return None
        found = on_file(theirs.participant, theirs.stream, theirs.operating_day)
        same = [one for one in found if theirs.run in (one.run, RESETTLEMENT)]
        return same[-1] if same and not hasattr(same[-1], "computed") else None

    @cached_property
    def lines(self) -> dict[str, list[int]]:
        whole = {name: one.value for name, one in self.others.items()}
        if self.imported:
            for name, amount in (lines_of(self.imported) or {TOTAL: self.imported.amount}).items():
                whole[name] = whole.get(name, ZERO) + amount
        lines = {name: own.tolist() for name, own in self.energy.items()}
        return lines | {name: [to_cents(one) + sum(lines.get(name, ()))] for name, one in whole.items()}

    def why_not(self, name: str, place: int, count: int) -> str:
        """Why these books have no figure of their own for one of `count` periods. Empty if they have."""
        held = name in map(str.upper, self.lines) or TOTAL in self.lines
        formula = next((one for one in charge_types(self.theirs.stream) if one.name == name), None)
        if formula and formula.shared_by and self.energy and self.computed.run:
            totals = self.computed.run.inputs["totals"]
            by, pool = total_of(formula.shared_by), (total_of(name), *formula.inputs)
            if totals is not None and not all(
                any(_known(totals.get(one, []), place, count) for one in names) for names in ([by], pool)
            ):
                return f"It needs the market totals {by} and {pool[0]}."
        if name == FEE and self.energy and not any(self.lines.get(FEE, ())):
            return "No administration fee is set."
        if held or (name == TOTAL and self.lines) or (is_crr(name) and self.others):
            return ""
        if is_crr(name):
            return "No CRR of the participant has been settled for the day."
        if name == SHORTFALL:
            shared = any(
                app.shares_rent(self.market, self.theirs.operating_day) for app in OTHER_CHARGES.get()
            )
            return "" if shared else "The day's congestion rent has not been shared."
        if formula or name == TOTAL:
            return "" if self.energy or self.imported else self.computed.lacks
        return "" if self.imported else "These books have no formula for it."

    def explain(self, name: str, when: Period, staff: bool) -> Figure | None:
        if name in self.others:
            return self.others[name]
        if self.computed.run and name in map(str.upper, self.energy):
            layout, values = pack_amounts(self.energy)
            who = self.theirs.participant
            statement = ComputedStatement(
                run=self.computed.run, participant=who, layout=layout, values=values
            )
            return explain_amount(statement, name, when, staff)
        return None


def _known(cells: list[int | None], place: int, count: int) -> bool:
    first = place * len(cells) // count
    return bool(cells) and None not in cells[first : max(first + 1, (place + 1) * len(cells) // count)]
