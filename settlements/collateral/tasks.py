from settlements.billing.services import Books
from settlements.collateral.services import amending, interest, register, watching
from settlements.jobs.plan import step
from settlements.jobs.services import Day
from settlements.jobs.services.days import may_close
from settlements.store import fetch

_ANY_WORK = """
    SELECT FROM collateral_instrument
    WHERE market_id = %(market)s AND amount > 0 AND (expires IS NOT NULL OR issuer_id IS NOT NULL)
    UNION ALL
    SELECT FROM collateral_amendment WHERE market_id = %(market)s AND taken IS NULL AND reversed_by_id IS NULL
    UNION ALL
    SELECT FROM collateral_cashyield WHERE market_id = %(market)s
    LIMIT 1
"""


@step("review_collateral", only_if=lambda day: bool(fetch(_ANY_WORK, market=day.market.pk)))
def review_collateral(day: Day) -> None:
    """Amend and expire instruments for the new day, send their warnings, and credit interest on cash."""
    market = day.market
    with Books(market, day) as books:
        parties = amending.make_due_amendments(books)
        for one in register.in_force(market, expires__lte=day.date):
            register.follow_expiry(books, one)
            parties.append(one.counter_party)
        if day.date == interest.credit_day(books):
            parties += interest.credit_due_months(books)
    watching.review(market)
    if parties and not may_close(market):  # a close that follows at once recalculates everyone
        amending.announce(market, parties)
