"""A small market with someone in every kind of trouble."""

from tests.support.crr import load
from tests.support.defaults import Desk

NAME = '<img src=x onerror="alert(1)"> & Sons'


def troubled_market(code="M", **settings):
    """Open on Friday 13 June 2025.

    A owed 1,000 on the 10th and had 300 of collateral, so B and C were 700 short; it paid 100 on the 12th.
    B has three times C's activity. D and E have 1,000 of collateral against estimates of 950 and 1,500.
    G owes 250 today, and H is to be paid 80.
    """
    desk = Desk("A B C D E G H", code=code, credit__frequency="business_days", **settings)
    quoted = NAME.replace('"', '""')
    load(desk.market, "counter-parties", "code,name,unsecured_limit", "D,,0", f'E,"{quoted}",0')
    desk.post("06-02", A=300, D=1000, E=1000)
    desk.activity(B=75, C=25)
    desk.bill("06-02", A=1000, B=-600, C=-400)
    desk.bill("06-04", G=80, H=-80)
    desk.bill("06-05", G=250, H=-250)
    desk.pay("06-12", A=100, G=80)
    estimates = ("FOR-D,D,2025-06-12,950", "FOR-E,E,2025-06-12,1500")
    load(desk.market, "credit-estimates", "reference,counter_party,date,amount", *estimates)
    desk.run("06-12", check=False)
    desk.market.refresh_from_db()
    return desk
