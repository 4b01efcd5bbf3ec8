"""A retailer with four weeks of history, and ways to look at its forecast."""

from datetime import date, timedelta
from decimal import Decimal

from django.apps import apps
from django.db import connection

from credit.forecast.services.running import forecast
from credit.forecast.services.scenarios import Scenario
from settlements.files.sources import SourceFile
from tests.support.credit import days, flat_prices, store_prices
from tests.support.crr import load
from tests.support.markets import make_market

MON = date(2025, 6, 2)
TUE, WED, THU, FRI, SAT, SUN = (MON + timedelta(n) for n in range(1, 7))
STATEMENTS = "participant,stream,operating_day,amount"


def file(kind, *lines):
    return kind, SourceFile(f"{kind}.csv", "\n".join(lines).encode())


def retailer(collateral=1000, **settings):
    """A and B each bought $100 a day in the DAM through May, at $20. Only OUT counts, so sums are easy."""
    settings = {"credit.method": "balances", "credit.frequency": "business_days"} | settings
    market = make_market(MON, settings=settings)
    load(market, "participants", "code,role,counter_party", "A,QSE,A", "AH,CRRAH,A", "B,QSE,B", "BH,CRRAH,B")
    posted = (f"C{code},{code},{MON},{collateral}" for code in "AB")
    load(market, "collateral", "reference,counter_party,date,amount", *posted)
    past = days(MON - timedelta(28), MON - timedelta(1))
    load(market, "statements", STATEMENTS, *(f"{c},DAM,{day},100" for day in past for c in "AB"), settled="Y")
    store_prices(market, flat_prices(past[0].isoformat(), past[-1].isoformat(), HB_HUBAVG=20, N=25))
    return market


def ahead(market, through=WED, code="A", as_participant=False, **scenario):
    market.refresh_from_db()
    party = market.counter_parties.get(code=code) if code else None
    return forecast(market, through, party, Scenario(**scenario), for_participants=as_participant)


def column(outlook, name):
    return [getattr(day, name) if hasattr(day, name) else Decimal(day.terms[name]) for day in outlook.days]


def every_table():
    """A digest of each table's rows, and where each sequence stands."""
    tables = sorted({model._meta.db_table for model in apps.get_models() if model._meta.managed})
    digest = "SELECT '{0}', md5(string_agg(t::text, '' ORDER BY t::text)) FROM {0} t"
    with connection.cursor() as cursor:
        cursor.execute(" UNION ALL ".join(map(digest.format, tables)))
        rows = cursor.fetchall()
        cursor.execute("SELECT sequencename, last_value FROM pg_sequences WHERE schemaname = 'public'")
        return dict(rows + cursor.fetchall())
