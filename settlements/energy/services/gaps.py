"""What a day's determinants lack as a whole: a meter, a participant, or the day before."""

from collections.abc import Sequence
from datetime import date, timedelta
from struct import iter_unpack

from settlements.energy.rules.catalog import CATALOG, RTM
from settlements.energy.rules.findings import place_label
from settlements.energy.rules.series import Key
from settlements.energy.services.beside import Computed, computed_on
from settlements.energy.services.determinants import determinant_days
from settlements.energy.services.sources import Read
from settlements.kernel.months import ONE_DAY, each_day
from settlements.markets.models import Market, Role
from settlements.markets.services.points import load_points
from settlements.store import fetch

EXPECTED_FOR = timedelta(7)  # a meter that has been silent for longer is taken to be retired
_METERS = """
    SELECT d.name, d.participant_id, d.points, d.labels, max(b.day)
    FROM energy_determinantbatch b JOIN energy_determinant d ON d.batch_id = b.id
    WHERE b.market_id = %(market)s AND b.day BETWEEN %(first)s AND %(day)s AND NOT b.withdrawn
      AND (b.day < %(day)s OR b.id = ANY(%(batches)s::bigint[])) AND d.name = ANY(%(names)s::text[])
    GROUP BY 1, 2, 3, 4 ORDER BY 5
"""


def silent_meters(market: Market, day: date, batches: Sequence[int]) -> dict[str, date]:
    """The meters that were read in the week before and are not in `batches`, with their last day."""
    names = [name for name, one in CATALOG.items() if one.metered]
    span = {"market": market.pk, "first": day - EXPECTED_FOR, "day": day}
    rows = fetch(_METERS, batches=list(batches), names=names, **span)
    if not rows or rows[0][-1] == day:
        return {}
    last: dict[tuple[str, Key], date] = {}
    for name, who, points, labels, read in rows:
        texts = labels.split("\t")
        for n, (point, sink) in enumerate(iter_unpack("<2i", points)):
            last[name, (who, point, sink, *texts[3 * n : 3 * n + 3])] = read
    codes, places = dict(market.participants.values_list("pk", "code")), load_points(market).codes
    silent = ((name, key, read) for (name, key), read in last.items() if read < day)
    return dict(sorted((f"{name} of {codes[k[0]]}{place_label(k, places)}", on) for name, k, on in silent))


def stated_apart(market: Market, day: date, stream: str) -> set[str]:
    """The QSEs whose energy is on an imported statement, and so in none of the market's totals."""
    if day < market.start:
        return set()
    imported = market.statements.filter(
        operating_day=day, stream=stream, withdrawn=None, computed=None, participant__role=Role.QSE
    )
    rows = imported.exclude(amount=0).values_list("participant", "participant__code", "lines__charge_type")
    stated = {who: code for who, code, name in rows if Computed(stream).clashes(name)}
    computed = computed_on(market, day) if stated else {}
    return {
        code for who, code in stated.items() if not ((own := computed.get((who, stream))) and own.is_certain)
    }


def run_warnings(market: Market, day: date, stream: str, read: Read) -> dict[str, set[str]]:
    """In the form of `Part.warnings`."""
    found = {}
    if read["totals"] is None and read["batches"] and not read["imported"]:
        text = "The shared charges are not the whole market's, as these QSEs have imported statements"
        found[text] = stated_apart(market, day, stream)
    if stream == RTM:
        text = "These meters were read in the week before, but have no readings and are settled as 0"
        found[text] = set(silent_meters(market, day, read["batches"]))
        if before := determinant_days(market, day - EXPECTED_FOR, day - ONE_DAY):
            text = "These days before it have no determinants, and are not settled"
            found[text] = set(map(str, each_day(before[-1] + ONE_DAY, day - ONE_DAY)))
    return {text: places for text, places in found.items() if places}
