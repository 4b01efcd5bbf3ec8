"""The sidebar. Every resource has a place in it, by its app, so a new one needs no entry here."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache

from django.apps import apps
from django.http import HttpRequest
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.text import capfirst

from credit.drill.models import Drill
from settlements.access.callers import ANALYSTS, Caller, caller_of
from settlements.access.models import Proposal
from settlements.markets.models import CounterParty, Market
from settlements.web.display import admin_url
from settlements.web.resources import Resource, resources, visible

# Title, icon, apps, and the lists that come first. The apps' other lists fold away under "More".
SECTIONS = (
    ("Credit", "shield", "credit drill", "credit.call credit.creditwarning credit.result credit.estimate"),
    (
        "Billing",
        "receipt_long",
        "billing",
        "billing.invoice billing.payment billing.collateralmovement billing.statement billing.correction",
    ),
    (
        "Collateral",
        "lock",
        "collateral",
        "collateral.instrument collateral.issuer collateral.cashinterest collateral.cashyield",
    ),
    (
        "Bank, month-end",
        "payments",
        "banking",
        "banking.bankentry banking.paymentrun banking.wire banking.bankdetails banking.monthend",
    ),
    (
        "Disputes",
        "balance",
        "disputes",
        "disputes.dispute disputes.statementerror disputes.heldprices disputes.marketnotice",
    ),
    (
        "Defaults",
        "gavel",
        "defaults liquidation",
        "defaults.case defaults.breach defaults.declaration liquidation.liquidation defaults.upliftset "
        "defaults.charge defaults.plan",
    ),
    (
        "Energy",
        "bolt",
        "energy",
        "energy.computedstatement energy.energyrun energy.determinant energy.determinantbatch",
    ),
    ("CRRs and prices", "swap_horiz", "crr", "crr.crr crr.settlement crr.priceday crr.point"),
    (
        "Congestion",
        "alt_route",
        "congestion",
        "congestion.rentday congestion.shortfallcharge congestion.distribution congestion.share",
    ),
    (
        "Auctions",
        "sell",
        "auctions",
        "auctions.auction auctions.bid auctions.bidresult auctions.auctionlimit",
    ),
    (
        "Performance, interest",
        "percent",
        "interest",
        "interest.event interest.line interest.monthtotal interest.interestcharge interest.fercrate",
    ),
    (
        "Ledger",
        "account_balance",
        "ledger",
        "ledger.account ledger.journal ledger.entry ledger.closingbalance",
    ),
    (
        "Market",
        "storefront",
        "markets notices moving",
        "markets.market markets.counterparty markets.participant markets.settingchange markets.holiday "
        "notices.notice notices.event notices.subscription notices.webhook",
    ),
    (
        "Operations",
        "settings",
        "jobs files downloads access auth",
        "jobs.job jobs.dayclose files.importlog downloads.download auth.user access.auditentry",
    ),
)
PINNED = (Drill,)  # it stands at the top instead


@dataclass
class MenuLink:
    title: str
    path: str
    query: str = ""
    icon: str = ""
    count: int = 0
    active: bool = False
    help: str = ""

    @property
    def url(self) -> str:
        return self.path + self.query


@dataclass
class Section:
    title: str
    icon: str
    links: list[MenuLink] = field(default_factory=list)
    more: list[MenuLink] = field(default_factory=list)

    @property
    def more_active(self) -> bool:
        return any(link.active for link in self.more)

    @property
    def active(self) -> bool:
        return self.more_active or any(link.active for link in self.links)


@dataclass
class Sidebar:
    top: list[MenuLink]
    sections: list[Section]


def market_query(market: Market | None) -> str:
    return f"?{urlencode({'market': market.code})}" if market else ""


def list_link(resource: Resource, query: str) -> MenuLink:
    """`query` names the market, for the lists that can be narrowed to one."""
    title = str(capfirst(resource.model._meta.verbose_name_plural))
    return MenuLink(title, admin_url(resource.model), "" if resource.market_path in ("", "pk") else query)


def _section_of(module: str) -> int:
    app = apps.get_containing_app_config(module)
    label = app and app.label
    if label == "markets" and module.endswith(".prices"):
        label = "crr"  # points and prices are listed beside the CRRs
    places = (at for at, section in enumerate(SECTIONS) if label in section[2].split())
    return next(places, len(SECTIONS) - 1)


def in_sections(links: Iterable[tuple[str, MenuLink]]) -> list[Section]:
    """Links grouped as the sidebar is, each by the module that it comes from."""
    sections = [Section(title, icon) for title, icon, _, _ in SECTIONS]
    for module, link in links:
        sections[_section_of(module)].links.append(link)
    return [section for section in sections if section.links]


@cache
def _resources_by_section() -> dict[int, list[tuple[Resource, bool]]]:
    """By section: each resource in order, and whether it is one of the first."""
    placed = defaultdict(list)
    for model, resource in resources().items():
        at, label = _section_of(model.__module__), model._meta.label_lower
        first = SECTIONS[at][3].split()
        rank = first.index(label) if label in first else len(first)
        if model not in PINNED:
            placed[at].append((rank, str(model._meta.verbose_name_plural).lower(), resource, label in first))
    return {at: [each[2:] for each in sorted(rows, key=lambda row: row[:2])] for at, rows in placed.items()}


def _top(caller: Caller, query: str) -> list[MenuLink]:
    links = [MenuLink("Dashboard", reverse("admin:index"), query, "space_dashboard")]
    if party := caller.counter_party:
        links.append(MenuLink("My credit", admin_url(CounterParty, party.pk), icon="monitoring"))
    else:
        waiting = visible(Proposal, caller).filter(status=Proposal.Status.PENDING).count()
        links += [
            MenuLink("Exposure", reverse("admin:exposure"), query, "monitoring"),
            MenuLink(
                "Approvals", admin_url(Proposal), "?status=pending" if waiting else "", "verified", waiting
            ),
            MenuLink("Default drills", admin_url(Drill), query, "science"),
        ]
    if caller.has(ANALYSTS):
        links.append(MenuLink("Upload", reverse("admin:upload"), query, "upload_file"))
    return [
        *links,
        MenuLink("Reports", reverse("admin:reports"), query, "table_view"),
        MenuLink("Rulebook", reverse("admin:rulebook"), query, "menu_book"),
    ]


def sidebar(request: HttpRequest, query: str) -> Sidebar:
    caller = caller_of(request)
    top, sections = _top(caller, query), []
    for at, (title, icon, _, _) in enumerate(SECTIONS):
        section = Section(title, icon)
        for resource, first in _resources_by_section().get(at, ()):
            if resource.open_to(caller):
                (section.links if first else section.more).append(list_link(resource, query))
        if section.links or section.more:
            sections.append(section)
    every = top + [link for section in sections for link in section.links + section.more]
    above = [link for link in every[1:] if request.path.startswith(link.path)]
    if above or request.path == top[0].path:
        max(above, key=lambda link: len(link.path), default=top[0]).active = True
    return Sidebar(top, sections)


# The first release's name.
Link = MenuLink
