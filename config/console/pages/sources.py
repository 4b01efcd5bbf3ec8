"""Links from a credit explanation to the rows that it rests on.

An explanation names rows by their references, so it stays true when books are moved. They are looked up
when it is shown, among those that the reader may see.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.apps import apps
from django.urls import reverse
from django.utils.http import urlencode

from credit.models import Estimate, Result
from credit.rules import accounts
from credit.rules.inputs import INPUTS
from settlements.access.callers import Caller
from settlements.billing.models import CollateralKind, Invoice, Item, Statement
from settlements.defaults.models import Case
from settlements.kernel.explain import Figure
from settlements.kernel.rulebook import SETTINGS
from settlements.markets.models import CounterParty
from settlements.web.display import admin_url
from settlements.web.filters import filters_for
from settlements.web.resources import resource_for, visible

Link = tuple[str, str]  # its text and its address
Lists = list[tuple[str, str, dict[str, str]]]  # each one's title, model and filters
_LINE = re.compile(r".* of (.+) for (\d{4}-\d\d-\d\d)")
_POSITION = re.compile(r"(OBL|OPT) (.+) → (.+?), ([\w-]+).*|FGR (.+?), ([\w-]+)")
_DAY = re.compile(r"\d{4}-\d\d-\d\d")
_GIVEN = re.compile(r"An input(?:, dated (\d{4}-\d\d-\d\d))?")
_LINES = ("participant__code", "source", "kind", "run", "corrects", "operating_day")
_CRRS: Lists = [("CRRs", "crr.crr", {}), ("Prices", "crr.priceday", {})]
_LIMITS: Lists = [("Auction limits", "auctions.auctionlimit", {}), ("Requests", "auctions.limitrequest", {})]
_DETERMINANTS: Lists = [("Determinants", "energy.determinant", {}), ("Credit inputs", "credit.input", {})]
_RTM = [("RTM statements", "billing.statement", {"stream": "RTM"})]
_DAM = [("DAM statements", "billing.statement", {"stream": "DAM"})]
# By the first words of a figure's name: the lists behind it and its parts, with their filters.
_LISTS: dict[tuple[str, ...], Lists] = {
    ("ADTE", "Highest", "RTLE", "URTA", "Final", "True-Up"): _RTM,
    ("DALE", "Make-whole", accounts.UNBILLED_DAM): _DAM,
    ("Unbilled", "Other unbilled", "UDAA", "OUT"): [("Invoice lines", "billing.item", {})],
    ("Unpaid",): [("Invoices", "billing.invoice", {})],
    ("Staff",): [("Estimates", "credit.estimate", {})],
    ("Collateral", "Required in"): [
        ("Collateral movements", "billing.collateralmovement", {}),
        ("Instruments", "collateral.instrument", {}),
    ],
    ("Unsecured",): [("Changes of limit", "markets.unsecuredlimit", {})],
    ("FCE",): _CRRS,
    ("PUL",): [("Defaults", "defaults.case", {"counter_party": ""})],
    ("MCE", "RTL", "DAL of"): _DETERMINANTS,
    ("RFAF", "DFAF"): [("Futures marks", "credit.futuresmark", {}), ("Prices", "crr.priceday", {})],
    ("RTAEP",): [("Prices", "crr.priceday", {})],
    ("CARD",): [("Auctions", "auctions.auction", {})],
    ("M1",): [("Credit inputs", "credit.input", {}), ("Holidays", "markets.holiday", {})],
    ("CRR auction limit", "Locked", "DAM limit"): _LIMITS,
    ("Late-payment",): [("Breaches", "defaults.breach", {})],
}


@dataclass(frozen=True)
class LinkedFigure:
    figure: Figure
    inputs: list[tuple[str, str, Any]]  # name, address and value
    settings: list[tuple[str, str, Any]]
    links: list[Link]
    parts: list["LinkedFigure"]


class Sources:
    """For one result's explanation, and the earlier one that it is compared with."""

    def __init__(self, caller: Caller, party: CounterParty, result: Result, *trees: Figure) -> None:
        self.caller, self.party, self.result = caller, party, result
        self.rows: dict[str, str] = {}  # addresses, by an input's name
        self.invoiced: dict[str, Link] = {}  # where a line that was unbilled has gone
        names: dict[Any, set[str]] = defaultdict(set)
        for figure in (figure for tree in trees for figure in tree.walk()):
            if figure.name == "Unpaid invoices" or "statements" in figure.inputs:
                names[Invoice] |= figure.inputs.keys()
            elif figure.name == "Staff estimates":
                names[Estimate] |= figure.inputs.keys()
            elif figure.name in accounts.UNBILLED:
                names[Item] |= figure.inputs.keys()
            elif figure.name.startswith("Default "):
                names[Case].add(figure.name.removeprefix("Default "))
        for model, key in ((Invoice, "number"), (Estimate, "reference"), (Case, "reference")):
            if names[model]:
                rows = visible(model, caller).filter(market=party.market, **{f"{key}__in": names[model]})
                for name, pk in rows.values_list(key, "pk"):
                    self.rows[f"Default {name}" if model is Case else name] = admin_url(model, pk)
        self._find_lines(names[Item])

    def _find_lines(self, names: set[str]) -> None:
        if not (named := [found.groups() for name in names if (found := _LINE.fullmatch(name))]):
            return
        codes, days = map(set, zip(*named, strict=True))
        lines = visible(Item, self.caller).filter(
            market=self.party.market, participant__code__in=codes, operating_day__in=days
        )
        lines = lines.filter(date__lte=self.result.date).exclude(cancelled__lt=self.result.date)
        by_name = defaultdict(list)
        for *key, pk, statement, invoice, number in lines.values_list(
            *_LINES, "pk", "statement", "invoice", "invoice__number"
        ):
            by_name[accounts.line_name(*key)].append((pk, statement, invoice, number))
        for name in names:
            if not (found := _LINE.fullmatch(name)):
                continue
            if len(by_name[name]) == 1:
                [(pk, statement, invoice, number)] = by_name[name]
                self.rows[name] = admin_url(Statement, statement) if statement else admin_url(Item, pk)
                if invoice:
                    self.invoiced[name] = (number, admin_url(Invoice, invoice))
            else:
                self.rows[name] = self._list("billing.item", participant=found[1], operating_day=found[2])

    def _list(self, label: str, **filters: Any) -> str:
        """Empty if the reader may not open it."""
        resource = resource_for(apps.get_model(label))
        if not resource.open_to(self.caller):
            return ""
        own = {"market": self.party.market.code, "counter_party": self.party.code}
        query = {name: value for name, value in own.items() if name in filters_for(resource)} | filters
        return f"{admin_url(resource.model)}?{urlencode({k: v for k, v in query.items() if v})}"

    def address(self, figure: str, name: str) -> str:
        """Of one input or setting of a figure, if it is a row."""
        if name in SETTINGS:
            query = {"market": self.party.market.code, "date": self.result.date}
            return reverse("admin:rulebook", query=query, fragment=name)
        if figure == "Collateral" and name in CollateralKind.values:
            return self._list("billing.collateralmovement", kind=name)
        if name.startswith("determinants of "):
            return self._list("energy.determinant", participant=name.removeprefix("determinants of "))
        return self.rows.get(name, "")

    def lists(self, figure: Figure) -> list[Link]:
        return [(text, url) for text, url in self._behind(figure) if url]

    def _behind(self, figure: Figure) -> Iterator[Link]:
        name, given = figure.name, _GIVEN.match(figure.note)
        if given and (term := name.split()[0]) in INPUTS:
            whose = "" if INPUTS[term].market_wide else self.party.code
            yield "Credit inputs", self._list("credit.input", term=term, counter_party=whose)
        elif name in self.rows and name.startswith("Default "):
            yield "The default", self.rows[name]
        elif found := _POSITION.fullmatch(name):
            hedge, source, sink, block, flowgate, its_block = found.groups()
            path = {"source": source, "sink": sink, "flowgate": flowgate, "block": block or its_block}
            yield "CRRs on this path", self._list("crr.crr", hedge_type=hedge or "FGR", **path)
        elif name.startswith(("RTL of", "DAL of")) or _DAY.fullmatch(name):
            yield "Determinants", self._list("energy.determinant", day=date.fromisoformat(name[-10:]))
        else:
            if name in ("IEL", "Unsecured limit"):
                yield "The Counter-Party's record", f"{admin_url(CounterParty, self.party.pk)}#record"
            for text, label, filters in next((v for k, v in _LISTS.items() if name.startswith(k)), ()):
                yield text, self._list(label, **filters)

    def linked(self, figure: Figure, above: list[Link] | None = None) -> LinkedFigure:
        """A figure at the bottom with no list of its own takes that of the figure that it is a part of."""
        lists = self.lists(figure) or above or []
        inputs, settings = (
            [(name, self.address(figure.name, name), value) for name, value in own.items()]
            for own in (figure.inputs, figure.settings)
        )
        parts = [self.linked(part, lists) for part in figure.parts]
        if not (parts or lists or settings):  # it is worked out from the result's other terms alone
            lists = [("Every term", admin_url(Result, self.result.pk))]
        return LinkedFigure(figure, inputs, settings, [] if parts else lists, parts)

    def because(self, figure: str, causes: tuple[str, ...]) -> list[dict[str, Any]]:
        """Each changed input, with the name that starts it as a link."""
        found = []
        for cause in causes:
            name, _, rest = cause.rpartition(": ")
            url = self.address(figure, name)
            invoice = self.invoiced.get(name) if rest.endswith("no longer unbilled") else None
            found.append({"name": name, "url": url, "text": rest if url else cause, "invoice": invoice})
        return found
