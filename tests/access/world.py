"""Two small markets, run by the real pipeline until every kind of row exists.

All that is RIVAL's has RIVAL in its code or reference, so a leak can be found by looking for the word.
BROKE is in declared default, which is public. The PJM market has a MINE of its own.
"""

from datetime import date, timedelta

from django.utils import timezone

from credit.drill.services import request_drill
from credit.forecast.services.requests import record
from credit.forecast.services.scenarios import Scenario
from settlements.access.callers import caller_for
from settlements.access.custody import take_custody
from settlements.collateral.services.interest import credit_last_interest
from settlements.disputes.services.granting import grant
from settlements.disputes.services.handling import add_evidence
from settlements.files.services.report_runs import request_report
from settlements.files.sources import SourceFile
from settlements.jobs.models import Heartbeat
from settlements.jobs.services import inbox, run_due, run_through
from settlements.markets.models import Market
from settlements.markets.services import change_setting
from settlements.notices.feed import latest_id
from settlements.notices.models import Webhook
from settlements.notices.subscriptions import choose_notices
from tests.support.access import Api
from tests.support.auctions import BIDS, CALENDAR, HOLDINGS, SOLD, one_line, spreads
from tests.support.congestion import record_congestion
from tests.support.crr import load
from tests.support.ercot import record_a_fetch
from tests.support.markets import make_market
from tests.support.risk import record_studies

PARTIES = ("MINE", "RIVAL")
ERCOT = {
    "uplift.wait_days": "2",
    "uplift.cap": "1000",
    "liquidation.bidding_days": "1",
    "billing.due_days.dam": "1",
    "fund.kind": "working_capital",
    "fund.size": "100",
}


def each(*templates):
    return [template.replace("@", party) for party in PARTIES for template in templates]


def report_for(user):
    return request_report(caller_for(user), Market.objects.get(code="HOME"), "participants", "csv")


def listen(user):
    choose_notices(user, ["call.issued"], "RIVAL@example.com")
    webhook = Webhook.objects.create(user=user, url="https://RIVAL.example.com/", position=latest_id())
    webhook.deliveries.create(event_id=1, type="day.closed")


def build():
    ercot, pjm = _ercot(), _pjm()
    Heartbeat.objects.create(name="gone", role="worker", seen=timezone.now() - timedelta(1))
    analyst = Api("credit-analyst")
    analyst.upload("counter-parties", "code,name\nRIVAL,RIVAL Power\n", market=ercot.code)
    analyst.post("holidays", market=ercot.code, calendar="bank", date="2025-12-01")
    report_for(analyst.user)
    listen(analyst.user)
    take_custody(analyst.user, Api("superuser").user)
    analyst.user.identities.create(issuer="https://provider.example", subject="RIVAL")
    record_a_fetch(ercot)
    inbox.accept(ercot, "import", {"import": ercot.imports.latest("pk").pk}, "RIVAL's upload", analyst.user)
    ercot.day_closes.latest("date").staged.create(
        seal=1, step="settle_crrs", number=1, result="{}", seconds=1
    )
    run_due(ercot)
    for party in PARTIES:
        analyst.post("credit-results/recalculate", market=ercot.code, counter_party=party)
    return ercot, pjm


def _ercot():
    market = make_market(date(2025, 6, 2), code="HOME", settings=ERCOT)
    _parties(market)
    _crrs(market)
    _credit_inputs(market)
    _payouts(market)
    load(
        market,
        "statements",
        "participant,stream,operating_day,amount",
        *each("@-Q,DAM,2025-06-02,-9000", "@-Q,DAM,2025-06-11,9000000", "@-Q,RTM,2025-06-02,10"),
        "BROKE-Q,DAM,2025-06-02,18000",
    )
    lines = each("@-Q,RTM,2025-06-30,10,RTEIAMT")
    load(market, "statements", "participant,stream,operating_day,amount,charge_type", *lines)
    load(
        market,
        "statements",
        "participant,stream,operating_day,amount,run",
        "RIVAL-Q,RTM,2025-06-02,11,resettlement",
    )
    load(market, "activity", "participant,month,category,mwh", *each("@-Q,2025-05,load,100"))
    load(market, "defaults", "reference,counter_party,date,amount", "D1,BROKE,2025-06-03,5000")
    load(market, "one-time-bids", "default,participant,date,amount", *each("D1,@-H,2025-06-04,100"))
    load(market, "fund-deposits", "reference,date,amount,participant", *each("@-F,2025-06-02,10,@-Q"))
    load(
        market,
        "payments",
        "reference,participant,date,amount",
        *each("@-P,@-H,2025-06-02,9000", "@-PQ,@-Q,2025-06-02,9000"),
    )
    load(market, "market-totals", "name,operating_day,value", "MMATOT,2025-05-01,1000")
    load(market, "holidays", "calendar,date", "business,2025-11-11")
    _energy(market)
    run_through(market, date(2025, 6, 17))
    plans = each("@-PLAN,@,2025-06-18,2025-07-18,100")
    load(market, "repayment-plans", "reference,counter_party,date,due,amount", *plans)
    load(market, "auction-bids", BIDS, *each("AUG,@-SEALED,@-H,BUY,OBL,A,B,PeakWD,1,7.654321"))
    load(market, "liquidation-awards", SOLD, "D1,AUG,2025-08,PeakWD,OBL,0,1")
    load(market, "statements", "participant,stream,operating_day,amount", "BROKE-Q,DAM,2025-06-18,700")
    load(market, "payments", "reference,participant,date,amount", *each("@-WRONG,@-H,2025-06-18,5"))
    mistakes = each("@-FIX,2025-06-18,reverse_payment,@-WRONG,It was RIVAL's")
    load(market, "corrections", "reference,date,kind,target,reason", *mistakes)
    load(market, "point-types", "point,type", "A,RN")
    awards = each("@-Q,DAEP,2025-07-15,1,A,5")
    load(market, "determinants", "participant,name,operating_day,hour_ending,point,value", *awards)
    _disputes(market)
    bids = each("@-BID,@-Q,2025-06-19,1,energy_bid,1,0,A")
    load(market, "dam-submissions", "reference,participant,date,hour,kind,mw,price,point", *bids)
    _collateral(market)
    record_congestion(market, PARTIES)
    _month_end(market)
    record_studies(market, PARTIES)
    _forecasts(market)
    request_drill(market, [market.counter_parties.get(code="BROKE")])
    change_setting(market, "credit.margin", "1.2", reason="RIVAL asked")
    return market


def _forecasts(market):
    """Each party's own, and one of the staff's. Running them would cost every module seconds."""
    day = date(2025, 6, 18)
    amounts = "tpe collateral required call estimated invoiced invoices_due paid_out cash_needed"
    for owner in [*market.counter_parties.filter(code__in=PARTIES), None]:
        party = owner or market.counter_parties.get(code="RIVAL")
        scenario = Scenario([("collateral", SourceFile(f"{party}.csv", b"reference"))])
        forecast = record(market, day, party, scenario, party.code, owner=owner, date=day)
        figures = dict.fromkeys(amounts.split(), 0)
        forecast.days.create(counter_party=party, reader=owner, date=day, terms={"tpe": "0"}, **figures)


def _parties(market):
    load(market, "counter-parties", "code,name,unsecured_limit", *each("@,@ Power,5000000"), "BROKE,,0")
    rows = each("@-Q,QSE,@", "@-H,CRRAH,@")
    load(market, "participants", "code,role,counter_party", *rows, "BROKE-Q,QSE,BROKE", "BROKE-H,CRRAH,BROKE")
    load(market, "unsecured-limits", "counter_party,effective,amount", *each("@,2025-12-01,6000000"))
    load(market, "opening-balances", "account,amount", "operator:reserve,-7", "opening,7")
    load(market, "collateral", "reference,counter_party,date,amount", *each("@-C,@,2025-06-02,1000"))


def _energy(market):
    amounts = each("@-Q,RUCCBAMT,2025-06-04,1,5")
    load(market, "determinants", "participant,name,operating_day,hour_ending,value", *amounts)
    lines = each("@-Q,RTM,2025-06-04,1,OTHERAMT")
    load(market, "statements", "participant,stream,operating_day,amount,charge_type", *lines)
    load(market, "meter-coverage", "operating_day,reader,meters,received", "2025-06-04,WIRES,2,1")


def _crrs(market):
    spreads(market, "2025-06-01", "2025-06-17", usual=2)
    load(market, "dam-outages", "date", "2025-09-01")
    correction = "DeliveryDate,DeliveryHour,SettlementPoint,SPPOriginal,SPPCorrected,PriceCorrectionTime"
    load(market, "dam-prices", correction, "2025-05-01,1,A,1,2,2025-05-05 10:00")
    base = "CRR_ID,AccountHolder,Source,Sink,HedgeType,TimeOfUse,MW"
    load(market, "crr-holdings", base, "8,RIVAL-H,A,B,OBL,PeakWD,1", month="2025-05")
    held = each("@-1,@-H,OBL,A,B,2025-06-01,2025-08-31,PeakWD,1,1")
    load(market, "crr-holdings", HOLDINGS, *held, "9,BROKE-H,OBL,A,B,2025-06-01,2025-08-31,PeakWD,1,1")
    load(
        market,
        "auctions",
        CALENDAR,
        "JUL,monthly,2025-07-01,2025-07-31,2025-06-09,2025-06-09,2025-06-10",
        "AUG,monthly,2025-08-01,2025-08-31,2025-06-18,2025-07-09,2025-07-10",
    )
    one_line(market, 10)
    load(market, "auction-limits", "auction,counter_party,date,amount", *each("JUL,@,2025-06-02,100000"))
    bids = each("JUL,@-BUY,@-H,BUY,OBL,A,B,PeakWD,9,3", "JUL,@-SELL,@-H,SELL,OBL,A,B,PeakWD,1,1")
    load(market, "auction-bids", BIDS, *bids)
    load(market, "grid-buses", "bus_i,type", "1,1", "2,3", effective="2030-01-01")


BANK_ENTRIES = ["2025-06-02,0.07,Unknown,IN1", "2025-06-02,-0.07,Return of IN1,OUT1"]


def _payouts(market):
    load(market, "bank-statements", "date,amount,text,reference", *BANK_ENTRIES)
    accounts = "participant,routing_number,account_number,account_name"
    load(market, "bank-details", accounts, *each("@-Q,021000021,12345678,@ Power"))
    load(market, "payment-instructions", "name,address,routing,account", "ISO,1 Main St,111000025,7001")
    load(market, "account-map", "participant,account,number,name", *each("@-Q,charges,5000,@ costs"))


def _month_end(market):
    """No month ends in this market's few days."""
    taken = market.month_ends.create(month=date(2025, 5, 1), revision=1, taken=market.start, total=2)
    for one in market.participants.filter(code__in=each("@-Q")):
        what = {"source": "DAM", "account": "operator:congestion_rent", "basis": "to_bill", "amount": 1}
        taken.accruals.create(participant=one, operating_day=date(2025, 5, 31), detail=one.code, **what)


def _disputes(market):
    header = (
        "reference,participant,type,first_day,contact_name,contact_details,charge_type,period,amount,reasons"
    )
    load(market, "disputes", header, *each("@-D,@-Q,rtm,2025-06-02,@ desk,555,RTEIAMT,all day,-1,@ meter"))
    for dispute in market.disputes.all():
        add_evidence(dispute, "meter.csv", dispute.reference.encode())
        grant(dispute, "Agreed")
    stated = "participant,stream,operating_day,amount,charge_type"
    load(market, "operator-figures", stated, *each("@-Q,RTM,2025-06-02,7,RTEIAMT"))
    wrong = {"operating_day": date(2025, 7, 15), "reading": "DAEP 1 6", "found": market.business_date}
    for one in market.participants.filter(code__in=each("@-Q")):
        market.reading_errors.create(reference="E2", participant=one, reason="A wrong award", **wrong)
    errors = "reference,participant,stream,operating_day,amount,reason"
    load(market, "statement-errors", errors, *each("E1,@-Q,DAM,2025-06-02,1,A wrong factor"))
    load(
        market, "miscellaneous-invoices", "reference,participant,amount,reason", *each("@-M,@-Q,5,@ tripped")
    )
    journal = ["J1,operator:bank_fees,1,Fees", "J1,cash,-1,"]
    load(market, "manual-journals", "reference,account,amount,reason", *journal)
    change_setting(market, "prices.hold_corrections", "true")
    correction = "DeliveryDate,DeliveryHour,SettlementPoint,SPPOriginal,SPPCorrected,PriceCorrectionTime"
    load(market, "dam-prices", correction, "2025-06-02,8,A,1,9,2025-06-16 10:00")


def _collateral(market):
    load(market, "issuers", "issuer,agency,rating", *each("@-BANK,Fitch,AA"))
    letters = each("@-LC,@,2025-06-18,10,letter_of_credit,@-BANK,2025-07-01")
    load(market, "collateral", "reference,counter_party,date,amount,kind,issuer,expires", *letters)
    renewals = each("@-RENEW,@-LC,2025-06-18,2025-07-02")
    load(market, "instrument-amendments", "reference,instrument,date,expires", *renewals)
    load(market, "collateral-yields", "effective,annual_rate", "2025-06-01,4")
    market.refresh_from_db()
    for party in market.counter_parties.filter(code__in=PARTIES):
        credit_last_interest(party)  # no month has ended yet


def _credit_inputs(market):
    load(market, "credit-estimates", "reference,counter_party,date,amount", *each("@-E,@,2025-06-13,6000000"))
    load(market, "credit-inputs", "date,term,value,counter_party", *each("2025-06-02,mce,5,@"))
    load(market, "futures", "date,start,price", "2025-06-02,2025-06-03,40")
    load(market, "proxy-points", "point,proxy", "C,A")
    load(market, "adders", "TargetDate,Source,Sink,TimeOfUse,ACI99", "2025-06-02,A,B,PeakWD,-1")
    load(market, "operator-figures", "date,counter_party,term,value", *each("2025-06-02,@,eal,5"))
    load(market, "operator-figures", "participant,stream,issued,amount", *each("@-Q,DAM,2025-06-04,5"))


def _pjm():
    settings = {"interest.late_payments": "true", "billing.monthly_invoice_days": "1"}
    market = make_market(date(2025, 7, 1), "pjm", "AWAY", settings=settings)
    load(market, "participants", "code,role", *each("@,MEMBER"), "OWED,MEMBER")
    load(market, "ferc-rates", "quarter,annual_rate", *(f"2025-{month:02}-01,7" for month in (1, 4, 7, 10)))
    rows = each("STORM,2025-03-10,@,9000,100,3,7")
    header = "event,date,participant,charge,bonus,instalments,annual_rate"
    load(market, "performance", header, *rows, "STORM,2025-03-10,OWED,0,17800,,")
    load(market, "payments", "reference,participant,date,amount", *each("@-LATE,@,2025-07-09,90000"))
    run_through(market, date(2025, 7, 9))
    return market
