"""ERCOT's public reports, how their listings read, and which of the listed files are wanted."""

import json
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Any

from settlements.kernel.months import ONE_DAY
from settlements.markets.rules.hours import CLOCK

DAYS_LISTED = timedelta(days=30)
_INTERVAL = re.compile(r"(?<![0-9])([0-9]{8})_([0-9]{4})(?![0-9])")
_CORRECTED_THROUGH = re.compile(r"_to_([0-9]{8})")
_YEAR = re.compile(r"([0-9]{4})\.zip$", re.IGNORECASE)
_FORMAT = re.compile(r"[_.]?(csv|xml)(\.zip)?$", re.IGNORECASE)


@dataclass(frozen=True)
class Feed:
    """The reports, by ERCOT's numbers, that one import kind reads."""

    kind: str
    daily: int = 0
    yearly: int = 0
    corrections: int = 0
    marker: str = ""  # in the names of its corrections, which share their report with others
    auctions: tuple[int, ...] = ()
    price_kind: str = ""  # of its days of prices

    @property
    def reports(self) -> list[int]:
        """In the order of import: a yearly file may hold corrected prices, and corrections come last."""
        return [report for report in (self.daily, self.yearly, self.corrections, *self.auctions) if report]


REAL_TIME, DAM = 12301, 12331
_AUCTIONS = (11203, 11201)
# In the order of import. DAM prices wake a waiting day, so the other prices that it reads go first.
FEEDS = {
    feed.kind: feed
    for feed in (
        Feed("flowgate-prices", 12332, price_kind="flowgate"),
        Feed("as-prices", 12329, 13091, price_kind="dam_as"),
        Feed("rt-prices", REAL_TIME, 13061, 13045, "RTM_SPP", price_kind="real_time"),
        Feed("dam-prices", DAM, 13060, 13044, "DAM_SPP", price_kind="dam"),
        Feed("auction-prices", auctions=_AUCTIONS),
        Feed("crr-awards", auctions=_AUCTIONS),
    )
}
PRICES = tuple(kind for kind, feed in FEEDS.items() if feed.daily)
TITLES = {
    DAM: "DAM prices",
    REAL_TIME: "Real-time prices",
    12329: "DAM capacity prices",
    12332: "DAM shadow prices",
    13060: "Yearly DAM prices",
    13061: "Yearly real-time prices",
    13091: "Yearly capacity prices",
    13044: "DAM price corrections",
    13045: "Real-time price corrections",
    11201: "Monthly CRR auctions",
    11203: "Long-term CRR auctions",
}


@dataclass(frozen=True)
class Document:
    report: int
    number: str
    published: datetime
    friendly_name: str
    name: str
    size: int | None

    @property
    def names(self) -> str:
        return f"{self.friendly_name} {self.name}"

    @property
    def interval(self) -> str:
        """A real-time file's interval, by its end. The repeated hour's are marked with an x."""
        end = self._interval_end
        return f"{end:%Y-%m-%d %H:%M}{'x' if 'xhr' in self.names.lower() else ''}" if end else ""

    @property
    def day(self) -> date:
        """The last operating day that it is about, as far as the listing tells."""
        if end := self._interval_end:
            return (end - timedelta(minutes=1)).date()
        if any(self.report == feed.daily for feed in FEEDS.values()) and self.report != REAL_TIME:
            return self.published.date() + ONE_DAY
        if self.year:
            return min(date(self.year, 12, 31), self.published.date())
        with suppress(ValueError):
            if through := _CORRECTED_THROUGH.search(self.names):
                return datetime.strptime(through[1], "%Y%m%d").date()
        return self.published.date()

    @property
    def year(self) -> int | None:
        yearly = any(self.report == feed.yearly for feed in FEEDS.values())
        found = _YEAR.search(self.name) or _YEAR.search(f"{self.friendly_name}.zip")
        return int(found[1]) or None if yearly and found else None

    @property
    def _interval_end(self) -> datetime | None:
        with suppress(ValueError, OverflowError):
            if self.report == REAL_TIME and (found := _INTERVAL.search(self.names)):
                day = datetime.strptime(found[1], "%Y%m%d")
                end = day + timedelta(hours=int(found[2][:2]), minutes=int(found[2][2:]))
                return end if end.year > 1990 else None
        return None


def read_listing(report: int, reply: bytes) -> tuple[list[Document], int]:
    """The documents, oldest first, and how many entries were unreadable. ValueError if it is no listing."""
    try:
        entries = (json.loads(reply)["ListDocsByRptTypeRes"] or {}).get("DocumentList") or []
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        entries = None
    entries = [entries] if isinstance(entries, dict) else entries
    if not isinstance(entries, list):
        raise ValueError("the reply is not a listing of documents")
    read = [_document(report, entry) for entry in entries]
    documents = {each.number: each for each in read if each}
    return sorted(documents.values(), key=_age), read.count(None)


def _age(document: Document) -> tuple[datetime, int, str]:
    return document.published, len(document.number), document.number


def _document(report: int, entry: Any) -> Document | None:
    try:
        fields = entry["Document"]
        number, size = str(fields["DocID"]).strip(), str(fields.get("ContentSize"))
        # Its offset has been wrong around the autumn change.
        published = datetime.fromisoformat(fields["PublishDate"].strip()).replace(tzinfo=CLOCK)
        friendly, name = (_safe(fields.get(key) or "") for key in ("FriendlyName", "ConstructedName"))
    except (ValueError, LookupError, TypeError, AttributeError):
        return None
    if not (re.fullmatch(r"[\w-]{1,40}", number, re.ASCII) and 1990 < published.year < 2100):
        return None
    listed_size = int(size) if re.fullmatch(r"[0-9]{1,15}", size) else None
    return Document(report, number, published, friendly, name or friendly or number, listed_size)


def _safe(name: str) -> str:
    return re.sub(r"[^\w .()-]", "_", name.strip(), flags=re.ASCII)[-200:]


def without_twins(documents: Sequence[Document]) -> list[Document]:
    """Leave out each XML file that is also listed as CSV."""

    def form(document: Document) -> tuple[str, str, date]:
        name = document.friendly_name or document.name
        found = _FORMAT.search(name) or _FORMAT.search(document.name)
        return found[1].lower() if found else "", _FORMAT.sub("", name), document.day

    forms = [form(document) for document in documents]
    as_csv = {each[1:] for each in forms if each[0] == "csv"}
    pairs = zip(documents, forms, strict=True)
    return [document for document, each in pairs if not (each[0] == "xml" and each[1:] in as_csv)]


def first_whole_day(daily: Sequence[Document], today: date) -> date:
    """How far back a daily listing reaches. An empty one means "not yet", and is taken to reach as usual."""
    if not daily:
        return today - DAYS_LISTED
    first = min(daily, key=lambda document: (document.day, document.interval))
    return first.day + ONE_DAY if first.interval and "00:15" not in first.interval else first.day


def latest_of_years(yearly: Sequence[Document], years: Iterable[int]) -> list[Document]:
    """The current year's file is posted again as it grows."""
    latest = {document.year: document for document in sorted(yearly, key=_age)}
    return [latest[year] for year in sorted(set(years)) if year in latest]
