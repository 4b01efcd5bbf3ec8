"""Each QSE's daily sums: working them out, and keeping them for as long as their inputs stay the same."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import date, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from credit import rulebook as rb
from credit.models import DaySums
from credit.rules import day_sums as rules
from credit.rules.computed import QseDay
from credit.rules.load_estimate import SystemLoad, estimate_load, metered_total, system_load
from credit.services.moment import Moment
from settlements.billing.rules import statement_date
from settlements.energy.rules.catalog import CATALOG, DAM
from settlements.energy.rules.periods import Period
from settlements.energy.rules.series import Series
from settlements.energy.services.amounts import settle_day
from settlements.energy.services.determinants import RANKS, RESETTLEMENT, load_determinants
from settlements.energy.services.prices import day_prices
from settlements.energy.services.totals import holding
from settlements.kernel.explain import plain
from settlements.kernel.money import cents
from settlements.kernel.months import ONE_DAY, each_day
from settlements.markets.rulebook import OWN, SCOPE
from settlements.markets.rules.arrays import price_of
from settlements.markets.services import rulebook_for
from settlements.store import fetch

EDITION = 1  # raise it when the sums are worked out differently, so that kept ones are not used
WEEK = timedelta(weeks=1)
Stored = dict[str, dict[str, Any]]  # by participant's id, the fields of a QseDay

_VERSIONS = """
    SELECT day, b.ids, b.has_load, t.digest, concat(p.digest, EXISTS (
        SELECT FROM crr_damoutage o WHERE o.market_id = %(market)s AND o.day = d.day AND NOT o.withdrawn
    ))
    FROM unnest(%(days)s::date[]) AS d (day), LATERAL (
        SELECT array_agg(id ORDER BY rank, version, id) AS ids, bool_or(EXISTS (
            SELECT FROM energy_determinant WHERE batch_id = b.id AND name = 'RTAML'
        )) AS has_load
        FROM energy_determinantbatch b WHERE market_id = %(market)s AND day = d.day AND NOT withdrawn
    ) AS b, LATERAL (
        SELECT md5(string_agg(concat(id, '=', value), ',' ORDER BY id)) AS digest
        FROM markets_markettotal WHERE market_id = %(market)s AND operating_day = d.day
    ) AS t, LATERAL (
        SELECT string_agg(concat_ws('/', kind, version, checksum), ',' ORDER BY kind) AS digest
        FROM crr_priceday WHERE market_id = %(market)s AND day = d.day AND current
    ) AS p
"""
_HEADS = """
    SELECT id, head FROM (
        SELECT id, min(id) OVER (PARTITION BY counter_party_id) AS head FROM markets_participant p
        WHERE market_id = %(market)s AND role = 'QSE'
    ) AS qses WHERE id <> head ORDER BY id
"""
_KEPT = """
    SELECT day, (SELECT jsonb_object_agg(key, value) FROM jsonb_each(sums) WHERE key = ANY(%(ids)s))::text
    FROM credit_daysums WHERE market_id = %(market)s AND stamp = ANY(%(stamps)s)
"""
_FILES = """
    SELECT DISTINCT participant_id, b.id, origin FROM energy_determinant d
    JOIN energy_determinantbatch b ON b.id = d.batch_id WHERE b.id = ANY(%(batches)s::bigint[]) ORDER BY b.id
"""


class Versions(NamedTuple):
    batches: list[int] | None
    has_load: bool | None
    totals: str | None
    prices: str


class DailySums:
    """The days that credit reads at a moment: from the first of MCE or RTLF, through tomorrow."""

    def __init__(self, moment: Moment) -> None:
        self.moment, self.market, today = moment, moment.market, moment.valued
        last = moment.timetable.latest_initial_day(today)
        self.mce_days = list(each_day(last - timedelta(days=moment.rules[rb.RTLE_DAYS] - 1), last))
        first = min(self.mce_days[0], today - timedelta(days=moment.rules[rb.RTLF_DAYS] - 1))
        self.days = list(each_day(first, moment.date + ONE_DAY))
        read = list(each_day(first - 2 * WEEK, self.days[-1]))
        self.versions = {
            row[0]: Versions(*row[1:]) for row in fetch(_VERSIONS, market=self.market.pk, days=read)
        }
        self.heads: dict[int, int] = dict(fetch(_HEADS, market=self.market.pk))
        self.own_book = rulebook_for(self.market)[SCOPE] == OWN
        self.stamps = {day: self._stamp(day) for day in self.days if self._has_anything(day)}

    def is_stated(self, day: date) -> bool:
        """Whether the calendar has the day's Initial statements out."""
        rules = self.moment.timetable.rules_on(day)
        return statement_date("RTM", "initial", day, rules, self.moment.calendars) <= self.moment.valued

    def _earlier(self, day: date) -> date | None:
        """The day whose shares estimate missing load. A stated day with meter data lacks none."""
        if day > self.moment.valued or (self.versions[day].has_load and self.is_stated(day)):
            return None
        metered = [on for on in (day - WEEK, day - 2 * WEEK) if self.versions[on].has_load]
        return next(filter(self.is_stated, metered), metered[0] if metered else None)

    def _has_anything(self, day: date) -> bool:
        return bool(self.versions[day].batches or self._earlier(day))

    def _stamp(self, day: date) -> str:
        earlier = self._earlier(day)
        inputs = EDITION, day, self.versions[day], earlier, earlier and self.versions[earlier][:3]
        return hashlib.sha256(repr((inputs, self.heads, self.own_book)).encode()).hexdigest()

    def keep(self) -> int:
        """Store the sums that are lacking, and drop those that nothing will read again."""
        rows = self.market.credit_day_sums
        held = dict(rows.values_list("stamp", "pk"))
        rows.exclude(pk__in=[held[stamp] for stamp in self.stamps.values() if stamp in held]).delete()
        new = [
            DaySums(market=self.market, day=day, stamp=stamp, sums=self._work_out(day))
            for day, stamp in self.stamps.items()
            if stamp not in held
        ]
        return len(DaySums.objects.bulk_create(new))

    def of(self, codes: dict[int, str]) -> Iterable[tuple[int, QseDay]]:
        """These participants' days. A day that was not kept is worked out, and nothing is stored."""
        params = {"market": self.market.pk, "ids": list(map(str, codes)), "stamps": [*self.stamps.values()]}
        kept = {day: json.loads(text or "{}") for day, text in fetch(_KEPT, **params)}
        for day in self.stamps:
            stored = kept[day] if day in kept else self._work_out(day)
            for who, code in sorted(codes.items(), key=lambda one: one[1]):
                if own := stored.get(str(who)):
                    amounts = {
                        name: {key: Decimal(value) for key, value in sorted(own.get(name, {}).items())}
                        for name in ("sums", "rtl", "dal")
                    }
                    estimate = dict(sorted(own.get("estimate", {}).items()))
                    yield who, QseDay(code, day, **own | amounts | {"estimate": estimate})

    def _work_out(self, day: date) -> Stored:
        batches = self.versions[day].batches or []
        given = load_determinants(self.market, day, batches=batches)
        stand_ins, found = rules.StandIns(day_prices(self.market, day)), _Found()
        prices = stand_ins.prices
        for who, sums in rules.exposure_sums(given, prices, self.heads).items():
            found[who]["sums"] = sums
        if any(CATALOG[name].stream == DAM for name in given):
            amounts = settle_day(self.market, day, DAM, determinants=given, prices=prices)
            for who, lines in amounts.lines().items():
                found[who]["dal"] = {k: v for k, v in lines.items() if k not in rules.MAKE_WHOLE}
                for text in amounts.warnings if self.own_book else ():  # a whole market's name others
                    if not text.startswith(rules.MAKE_WHOLE):
                        found.add(who, "dal_gaps", text)
        if earlier := self._earlier(day):
            given = self._with_estimates(day, earlier, given, found)
        for who, lines in rules.real_time_amounts(given, prices).items():
            found[who]["rtl"] = {name: cents(amount) for name, amount in lines.items()}
        for who, terms, text in stand_ins.gaps(given):
            for term in terms:
                found.add(who, f"{term}_gaps", text)
        for who, _, origin in fetch(_FILES, batches=batches):
            found.add(who, "files", origin or "entered by hand")
        stored: Stored = plain(found)
        return stored

    def _with_estimates(
        self, day: date, earlier: date, given: dict[str, Series], found: "_Found"
    ) -> dict[str, Series]:
        names, batches = ["RTAML", *rules.GENERATED], self.versions[earlier].batches
        before = load_determinants(self.market, earlier, names=names, batches=batches)
        for who in _owners(before, rules.GENERATED) - _owners(given, rules.GENERATED):
            found.add(
                who, "rtl_gaps", "No generation is on file yet, so what was sold counts as undelivered."
            )
        if not (unread := _owners(before, ["RTAML"]) - _owners(given, ["RTAML"])):
            return given
        now = self._system_load(day, rb.SYSTEM_LOAD, "RTAMLTOT")
        then = self._system_load(earlier, "RTAMLTOT", rb.SYSTEM_LOAD) if self.own_book else None
        then = then if self.own_book else metered_total(before["RTAML"])
        load = estimate_load(before["RTAML"].of_participants(unread), earlier, day, then, now)
        for who in unread:
            mwh = price_of(int(load.values[load.participant == who].sum())).normalize()
            found[who]["estimate"] = {"estimated load (MWh)": mwh, "shares of": earlier}
            if now and then:
                found[who]["estimate"]["system load (MWh)"] = price_of(int(sum(now.values))).normalize()
            else:
                lacking = earlier if now else day
                text = f"No system load is on file for {lacking}, so the load of {earlier} is repeated."
                found.add(who, "rtl_gaps", text)
        return given | {"RTAML": Series.joined([given["RTAML"], load]) if "RTAML" in given else load}

    def _system_load(self, day: date, *names: str) -> SystemLoad | None:
        for name in names:
            found = self.market.totals.filter(operating_day=day, name=name).order_by("pk")
            rows = found.values_list(*Period._fields, "run", "value")
            totals = holding(((row[:3], row[3], 1, row[4]) for row in rows), RANKS[RESETTLEMENT])
            if load := system_load(day, totals):
                return load
        return None


class _Found(dict[int, dict[str, Any]]):
    def __missing__(self, who: int) -> dict[str, Any]:
        return self.setdefault(who, defaultdict(list))

    def add(self, who: int, name: str, text: str) -> None:
        if text not in self[who][name]:
            self[who][name].append(text)


def _owners(determinants: dict[str, Series], names: Collection[str]) -> set[int]:
    return {who for name in names if name in determinants for who in determinants[name].participant.tolist()}
