"""Storing a run, and turning its amounts into statements that are billed like imported ones."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date

import numpy as np
from django.db.models import Max

from settlements.billing.models import Statement, StatementLine
from settlements.billing.rules import RESETTLEMENT
from settlements.billing.services.posting import compute_changes, write_changes
from settlements.billing.services.withdrawing import take_back
from settlements.energy.models import ComputedStatement, EnergyRun, ImportedLine
from settlements.energy.rules.engine import Amounts, Part, finish
from settlements.energy.rules.inputs import PARTICIPANT
from settlements.energy.rules.stored import Cents, pack_amounts, same_amounts, unpack_amounts
from settlements.energy.services.schedule import Planned
from settlements.energy.services.totals import given_totals
from settlements.jobs.services import Day
from settlements.kernel.errors import UserError
from settlements.kernel.money import LARGEST, dollars, from_cents, to_cents
from settlements.markets.rules.arrays import IntArray
from settlements.store import copy_rows, insert_all
from settlements.store.binary import binary_rows

_STANDING = """
    SELECT DISTINCT ON (c.participant_id) c.participant_id, c.layout, c."values"
    FROM energy_energyrun r JOIN energy_computedstatement c ON c.run_id = r.id
    WHERE r.market_id = %(market)s AND r.operating_day = %(day)s AND r.stream = %(stream)s
      AND r.id <= %(run)s AND c.participant_id = ANY(%(participants)s::bigint[])
    ORDER BY c.participant_id, r.id DESC
"""


def amounts_of(run: EnergyRun, participants: Collection[int] | None = None) -> dict[int, dict[str, IntArray]]:
    """A run's cents by participant. One whose amounts it left as they were has them from an earlier run."""
    wanted = [who for who in run.participants if participants is None or who in participants]
    key = {"market": run.market_id, "day": run.operating_day, "stream": run.stream, "run": run.pk}
    return {
        who: unpack_amounts(*packed)
        for who, *packed in binary_rows(_STANDING, key | {"participants": wanted})
    }


def issue_run(today: Day, day: date, planned: Planned, parts: Sequence[Part]) -> EnergyRun:
    """A scheduled run gives everyone a statement. A revision gives one to those whose amounts it changes."""
    market, (stream, kind, read, reason, _) = today.market, planned
    codes = dict(market.participants.values_list("pk", "code"))
    given = None if read["totals"] is None else given_totals(read["totals"])
    amounts = finish(stream, parts, codes, given, read["crrs"])
    now = by_participant(amounts, read["lines"], codes, day)
    if left_out := sorted(codes[who] for who in read["imported"]):
        amounts.warnings.append(f"These have imported statements, and are left out: {', '.join(left_out)}.")

    earlier = list(market.energy_runs.filter(operating_day=day, stream=stream).order_by("pk"))
    version = 1 + sum(one.run == kind for one in earlier)
    before = amounts_of(earlier[-1]) if version > 1 or kind == RESETTLEMENT else {}
    changed = sorted(
        (who for who in now if not same_amounts(now[who], before.get(who, {}))), key=codes.__getitem__
    )
    run = market.energy_runs.create(
        operating_day=day,
        stream=stream,
        run=kind,
        version=version,
        date=today.date,
        reason=reason,
        statements=len(changed),
        warnings=amounts.warnings,
        participants=sorted(now),
        inputs=read,
        totals={name: [one.scale, one.values[0].tolist()] for name, one in amounts.totals.items()},
        unallocated=amounts.unallocated,
    )
    if gone := set(earlier[-1].participants if earlier else ()) - now.keys():
        take_back(today, market.statements.filter(participant__in=gone, operating_day=day, stream=stream))
    if changed:
        _issue_statements(today, run, {who: now[who] for who in changed})
    return run


def by_participant(
    amounts: Amounts, lines: Sequence[int], codes: Mapping[int, str], day: date
) -> dict[int, dict[str, IntArray]]:
    found: dict[int, dict[str, IntArray]] = defaultdict(dict)
    for name, column in amounts.charges.items():
        owners = column.keys[PARTICIPANT].tolist()
        if column.peak * column.periods * len(amounts.charges) > to_cents(LARGEST):
            code = codes[owners[np.abs(column.values).max(axis=1).argmax()]]
            raise UserError(
                f"{name} of {code} for {day} reaches {dollars(from_cents(column.peak))} in one period, "
                "which is too large for the books. Correct its determinants or the prices."
            )
        for who, row in zip(owners, column.values, strict=True):
            found[who][name] = row
    imported = ImportedLine.objects.filter(pk__in=lines).values_list("participant", "charge_type", "amount")
    for who, name, amount in imported:
        found[who][name] = np.array([to_cents(amount)])
    return dict(found)


def _issue_statements(today: Day, run: EnergyRun, amounts: Mapping[int, Cents]) -> None:
    key = {"operating_day": run.operating_day, "stream": run.stream, "run": run.run}
    on_file = Statement.objects.filter(participant__in=amounts, withdrawn=None, **key)
    versions = dict(on_file.values_list("participant").annotate(Max("version")))
    lines = {who: {name: int(own[name].sum()) for name in sorted(own)} for who, own in amounts.items()}
    statements = [
        Statement(market_id=run.market_id, participant_id=who, amount=from_cents(sum(own.values())), **key)
        for who, own in lines.items()
    ]
    for one in statements:
        one.version, one.reason = versions.get(one.participant_id, 0) + 1, run.reason
        one.issued = today.date if one.version > 1 or run.run == RESETTLEMENT else None
    insert_all(statements)

    def each_line() -> Iterator[tuple[object, ...]]:
        for one in statements:
            yield from (
                (one.pk, name, from_cents(cents)) for name, cents in lines[one.participant_id].items()
            )

    copy_rows(StatementLine, ["statement", "charge_type", "amount"], each_line())
    packed = (
        (run.pk, one.participant_id, one.pk, *pack_amounts(amounts[one.participant_id])) for one in statements
    )
    copy_rows(ComputedStatement, ["run", "participant", "statement", "layout", "values"], packed)
    write_changes(today, compute_changes(today, [one.pk for one in statements]))
