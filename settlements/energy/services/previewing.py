"""A run worked out as a close would make it, with nothing stored."""

from collections.abc import Mapping
from datetime import date

from settlements.energy.models import EnergyRun
from settlements.energy.rules.engine import compute, finish
from settlements.energy.rules.inputs import Inputs
from settlements.energy.rules.series import Series, overlay
from settlements.energy.services.amounts import waiting_for_prices
from settlements.energy.services.issuing import by_participant
from settlements.energy.services.sources import Read, Sources, load_inputs
from settlements.energy.services.totals import given_totals
from settlements.markets.models import Market
from settlements.markets.rules.arrays import IntArray

ByParticipant = dict[int, dict[str, IntArray]]  # then by charge type, the cents in each period


def preview(sources: Sources, stream: str, rank: int) -> tuple[EnergyRun, ByParticipant]:
    """On what a run of this rank would read now. Raises Waiting if a price is missing."""
    return work_out(sources.market, sources.day, stream, sources.read(stream, rank))


def work_out(
    market: Market, day: date, stream: str, read: Read, changes: Mapping[str, Series] | None = None
) -> tuple[EnergyRun, ByParticipant]:
    """An unsaved run and its amounts. `changes` are laid over the determinants that `read` names."""
    codes = dict(market.participants.values_list("pk", "code"))
    inputs = load_inputs(market, day, stream, read)
    if changes:
        held = dict(inputs.determinants)
        held |= {
            name: overlay([held.get(name, Series.empty(one.periods)), one]) for name, one in changes.items()
        }
        inputs = Inputs(held, inputs.prices, inputs.settings)
    with waiting_for_prices(day):
        part = compute(stream, inputs)
    given = None if read["totals"] is None else given_totals(read["totals"])
    amounts = finish(stream, [part], codes, given, read["crrs"])
    totals = {name: [one.scale, one.values[0].tolist()] for name, one in amounts.totals.items()}
    run = EnergyRun(market=market, operating_day=day, stream=stream, inputs=read, totals=totals)
    return run, by_participant(amounts, read["lines"], codes, day)
