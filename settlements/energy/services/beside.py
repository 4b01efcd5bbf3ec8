"""A participant's day and stream has determinants or an imported total, never both.

Imported lines of charge types that are not computed may stand beside determinants, whichever come first.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache

from django.db.models import F

from settlements.billing.models import Statement, StatementLine
from settlements.energy.models import Determinant, ImportedLine
from settlements.energy.rules.catalog import CATALOG, DAM, RTM
from settlements.energy.rules.engine import charge_types, names_read
from settlements.kernel.errors import UserError
from settlements.markets.models import Market
from settlements.store import insert_all

_read = cache(names_read)


@dataclass(frozen=True)
class Computed:
    """What is computed for one participant, stream and day."""

    stream: str
    names: Collection[str] = ()  # its determinants
    begun: bool = False  # it has a computed statement, or lines that will join one

    @property
    def is_certain(self) -> bool:
        """DAM awards alone also bring an RTM statement, but an imported total may take its place."""
        return self.begun or any(CATALOG[name].stream == self.stream for name in self._read)

    @property
    def is_possible(self) -> bool:
        return self.begun or bool(self._read)

    def clashes(self, charge_type: str | None) -> bool:
        """None stands for a total."""
        name = (charge_type or "").upper()
        return not name or name in self._read or any(name == one.name for one in charge_types(self.stream))

    @property
    def _read(self) -> set[str]:
        return _read(self.stream).intersection(self.names)


def computed_on(market: Market, day: date) -> dict[tuple[int, str], Computed]:
    """By participant's id and stream, for those that may have a computed statement."""
    names = defaultdict(set)
    standing = Determinant.objects.filter(batch__market=market, batch__day=day, batch__withdrawn=False)
    for who, name in standing.values_list("participant", "name"):
        names[who].add(name)
    lines = market.imported_lines.filter(operating_day=day, withdrawn=False)
    begun = set(lines.values_list("participant", "stream"))
    runs = market.energy_runs.filter(operating_day=day).order_by("stream", "-pk").distinct("stream")
    begun |= {(who, stream) for stream, own in runs.values_list("stream", "participants") for who in own}
    keys = begun | {(who, stream) for who in names for stream in (DAM, RTM)}
    found = {(who, stream): Computed(stream, names[who], (who, stream) in begun) for who, stream in keys}
    return {key: one for key, one in found.items() if one.is_possible}


def admit_determinants(market: Market, day: date) -> None:
    """Call once a day's new determinants are stored. Refuses them if an imported total is in their way."""
    imported = market.statements.filter(operating_day=day, withdrawn=None, computed=None)
    beside = market.imported_lines.filter(operating_day=day, withdrawn=False)
    doubled = list(beside.filter(charge_type__in=CATALOG))
    if not (doubled or imported.exists()):
        return
    computed, statements = computed_on(market, day), defaultdict(list)
    for line in doubled:
        if computed[line.participant_id, line.stream].clashes(line.charge_type):
            raise UserError(f"{line} is on file as an imported line, so it cannot also be a determinant.")
    for one in imported.select_related("participant").order_by("pk"):
        if (own := computed.get((one.participant_id, one.stream))) and not own.begun:
            statements[one.participant_id, one.stream].append(one)
    lines: dict[int, dict[str, Decimal]] = defaultdict(dict)
    found = StatementLine.objects.filter(statement__in=[one for same in statements.values() for one in same])
    for pk, name, amount in found.order_by("pk").values_list("statement", "charge_type", "amount"):
        lines[pk][name] = amount
    joining: list[Statement] = []
    carried: list[Statement] = []
    for key, same in statements.items():
        clashing = [
            (one, name) for one in same for name in lines[one.pk] or [""] if computed[key].clashes(name)
        ]
        if not clashing:
            joining += same
        elif day < market.start and all(lines[one.pk] for one in same):
            # Books that have moved in carry the day on: each run bills its difference from these.
            carried += same
            for one, name in clashing:
                del lines[one.pk][name]
        elif computed[key].is_certain:
            one, name = clashing[0]
            raise UserError(
                f"{one} is on file {f'with an imported {name} line' if name else 'as an imported total'}. A "
                "day and stream has determinants or an imported total, never both: undo that import first."
            )
    _join(market, [*joining, *carried], lines)
    waiting = Statement.objects.filter(pk__in=[one.pk for one in joining], item=None, settled=False)
    waiting.update(cancelled=market.business_date, withdrawn=market.business_date, withdrawal=F("pk"))


def _join(market: Market, statements: list[Statement], lines: Mapping[int, Mapping[str, Decimal]]) -> None:
    """The computed statement will carry their lines. One that is posted stands until that replaces it."""
    copied = ("market_id", "participant_id", "stream", "operating_day", "run", "version")
    insert_all(
        [
            ImportedLine(
                **{field: getattr(one, field) for field in copied},
                charge_type=name,
                amount=amount,
                origin="An imported statement",
                statement=one,
            )
            for one in statements
            for name, amount in lines[one.pk].items()
        ]
    )
