from settlements.collateral.models import INSTRUMENT_KINDS, Amendment, Instrument
from settlements.collateral.rules import SIZES
from settlements.collateral.services import amending, interest
from settlements.collateral.services.issuers import save_issuer, save_rating
from settlements.collateral.services.movements import find_instrument
from settlements.collateral.services.watching import review, warnings
from settlements.files import columns as c
from settlements.files.importing import CREDIT, Import, Layout, Table, import_kind
from settlements.kernel.money import ZERO

ISSUER = c.Code("issuer", aliases=["guarantor"], optional=True, max_length=200)
ISSUERS = Layout(
    c.Code("issuer", aliases=["code"], max_length=200),
    c.Text("name", optional=True),
    c.Money("net_worth", aliases=["tangible_net_worth"], optional=True, minimum=0),
    c.Choice(
        "size",
        {size: size for size in SIZES} | {str(at): size for at, size in enumerate(SIZES, 1)},
        aliases=["am_best_size"],
        optional=True,
    ),
    c.Code("group", optional=True, max_length=200, help="The insurer group."),
    c.Code("agency", optional=True),
    c.Text("rating", optional=True, max_length=8, help="Such as AA- or Aa3; NR if it is withdrawn."),
    c.Date("effective", aliases=["date"], optional=True, help="Of the rating. By default, the open day."),
)
AMENDMENTS = Layout(
    c.Code("reference", max_length=200),
    c.Code("instrument", max_length=200, help="The reference under which it was posted."),
    c.Date("date"),
    c.Money("change", optional=True, help="Added to its amount; negative for a reduction."),
    c.Date("expires", optional=True),
    ISSUER,
)
HELD = Layout(
    c.Code("reference", max_length=200),
    c.Code("counter_party"),
    c.Choice("kind", dict(INSTRUMENT_KINDS).keys()),
    c.Money("amount"),
    ISSUER,
    c.Date("expires", optional=True),
    c.Date("over_limit_since", optional=True),
)
YIELDS = Layout(c.Date("effective", aliases=["date"]), c.Percent("annual_rate", aliases=["yield"]))


@import_kind("issuers", ISSUERS, roles=CREDIT, sealed=False, unique=["issuer", "agency", "effective"])
def issuers(run: Import, table: Table) -> None:
    """Banks, insurers and guarantors, with a row for each rating. An empty cell changes nothing."""
    market = run.market
    for row in table.rows():
        with row.checked("rating"):
            if bool(row.agency) != bool(row.rating):
                row.fail("rating" if row.agency else "agency", "an agency and its rating come together")
            issuer, changed = save_issuer(
                market, row.issuer, **row.filled("name", "net_worth", "size", "group")
            )
            if row.rating:
                changed |= save_rating(issuer, row.agency, row.effective or market.business_date, row.rating)[
                    1
                ]
            run.count("rows recorded" if changed else "already on file")
    review(market)


@import_kind("instrument-amendments", AMENDMENTS, roles=CREDIT, sealed=False, unique=["reference"])
def amendments(run: Import, table: Table) -> None:
    """Changes to an instrument's amount, expiry or issuer. A reduction needs a second person's approval."""
    made = []
    for row in sorted(table.rows(), key=lambda row: row.date):
        with row.checked():
            terms = {"change": row.change or ZERO, "expires": row.expires, "issuer": row.issuer or ""}
            one = find_instrument(run.market, row.instrument)
            amendment, new = amending.amend(one, row.reference, row.date, **terms)
            run.count("amendments recorded" if new else "already on file")
            made += [amendment] * new
            if amendment.reversed_by_id:
                run.warn(
                    f"{amendment} was reversed, and stays so. To make it again, give it a new reference."
                )
    run.made(Amendment, made)


@import_kind("held-instruments", HELD, roles=CREDIT, sealed=False, unique=["reference"])
def held_instruments(run: Import, table: Table) -> None:
    """The instruments behind collateral that the books already hold, such as an opening balance."""
    parties, made = {party.code: party for party in run.market.counter_parties.all()}, []
    for row in table.rows():
        with row.checked():
            terms = row.kind, row.amount, row.issuer or "", row.expires, row.over_limit_since
            one, new = amending.register_held(row.find("counter_party", parties), row.reference, *terms)
            run.count("instruments put on file" if new else "already on file")
            made += [one.pk] * new
    run.made(Instrument, made)
    review(run.market)
    for concern in warnings(run.market, run.market.instruments.filter(pk__in=made), to_come=True):
        run.warn(concern.text)


@import_kind("collateral-yields", YIELDS, roles=CREDIT, sealed=False, unique=["effective"])
def collateral_yields(run: Import, table: Table) -> None:
    """What cash collateral earns from each date on, in per cent. An upload needs a second person."""
    for row in table.rows():
        with row.checked("annual_rate"):
            changed = interest.save_yield(run.market, row.effective, row.annual_rate)[1]
            run.count("yields recorded" if changed else "already on file")
    if not table.problems:
        interest.catch_up(run.market)
