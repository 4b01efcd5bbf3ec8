"""Energy's answers to the ports of markets and billing."""

from collections.abc import Collection
from datetime import date

from django.db.models import F, QuerySet

from settlements.billing.correcting import Change
from settlements.billing.models import SettlementRun, Statement
from settlements.energy.models import ImportedLine
from settlements.energy.rulebook import TOTALS
from settlements.kernel.errors import UserError
from settlements.kernel.money import dollars, total
from settlements.markets.models import Market, Participant


def check_statement(participant: Participant, stream: str, day: date, run: str, itemised: bool) -> None:
    """A computed statement may be adjusted by its lines, as a dispute does, but not typed in."""
    if not participant.market.determinant_days.filter(day=day).exists():
        return
    from settlements.energy.services.beside import computed_on  # numpy stays out of start-up

    if not (own := computed_on(participant.market, day).get((participant.pk, stream))) or not own.is_certain:
        return
    issued = participant.statements.filter(stream=stream, operating_day=day, withdrawn=None)
    if not (itemised and (issued if run == SettlementRun.RESETTLEMENT else issued.filter(run=run)).exists()):
        raise UserError(
            f"The {stream} statement of {participant} for {day} is computed from determinants, so it "
            "cannot have a total of its own. Correct the determinants, upload lines of other charge types, "
            "or adjust a statement that has been issued by giving all its lines."
        )


def statements_undone(change: Change, statements: QuerySet[Statement]) -> None:
    """Their lines may have joined computed statements, or a total may have stood in the place of one."""
    _changed(change.market, set(statements.values_list("operating_day", flat=True)))
    withdraw_lines(change, change.market.imported_lines.filter(statement__in=statements))


def withdraw_lines(change: Change, lines: QuerySet[ImportedLine]) -> None:
    if standing := list(lines.filter(withdrawn=False).values_list("operating_day", "amount")):
        lines.update(withdrawn=True)
        _changed(change.market, {day for day, _ in standing})
        change.moved(amount := total(amount for _, amount in standing))
        change.say(f"Lines taken off computed statements: {len(standing):,}, for {dollars(amount)}.")


def totals_changed(market: Market, names: Collection[str], days: Collection[date]) -> None:
    if not TOTALS.isdisjoint(names):
        _changed(market, days)


def _changed(market: Market, days: Collection[date]) -> None:
    market.determinant_days.filter(day__in=list(days)).update(stale=True, revision=F("revision") + 1)
