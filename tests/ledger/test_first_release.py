"""The ledger beside the one that the first release kept for the same two histories."""

from django.db.models import Sum

from config.runtime.embedded import Postgres
from settlements.jobs.services import run_through
from settlements.ledger.api import JournalCause
from settlements.ledger.models import Account, Entry, Journal
from settlements.ledger.services import balances
from settlements.markets.checks import check_books
from settlements.markets.models import Market
from settlements.web.resources import resource_for
from tests.faults import scenario
from tests.faults.store_database import LAST_DAY, stories
from tests.faults.test_backups import unpacked
from tests.support.cluster import django_on
from tests.support.processes import environment, gridsettle


def totals(market):
    rows = Entry.objects.filter(journal__market=market).values_list("account__code", "journal__date")
    return {(code, day): net for code, day, net in rows.annotate(Sum("amount")) if net}


def chart(market):
    return set(market.accounts.values_list("code", "type", "owner_type", "owner"))


def test_there_are_more_journals_with_the_same_totals_by_account_and_day(home, django_db_blocker):
    with Postgres(home).held() as server, django_on(server, django_db_blocker):
        gridsettle(environment(home), "restore", unpacked("0.1.0", home))
        assert not Journal.objects.exclude(key=None, cause_type="").exists()
        for code, story in stories().items():
            old, new = Market.objects.get(code=code), story.load_ahead(f"NEW{code}")
            run_through(new, scenario.day(LAST_DAY))
            assert totals(new) == totals(old)
            assert chart(new) == chart(old)
            assert new.journals.count() > old.journals.count()
            for journal in new.journals.distinct("kind", "cause_type"):
                assert isinstance(resource_for(type(journal.cause)), JournalCause), journal.key

            days = [scenario.day(number) for number in range(LAST_DAY + 1)]
            from_entries = [balances(old, through=day) for day in days]
            assert not old.closing_balances.exists()
            run_through(old, old.business_date)
            assert old.closing_balances.earliest("date").date == scenario.START
            assert [balances(old, through=day) for day in days] == from_entries
            assert check_books(old) == check_books(new) == []
        assert not Account.objects.filter(type="unclassified").exists()
