from concurrent.futures import ThreadPoolExecutor

from django.db import connection, transaction

from config import services
from config.embedded import Postgres
from settlements.markets.services import lock
from tests.support.access import Api
from tests.support.cluster import django_on, request
from tests.support.markets import make_market, make_participant
from tests.support.processes import environment, eventually

WAITING = "SELECT FROM pg_locks WHERE locktype = 'advisory' AND NOT granted"


def test_writes_that_wait_for_a_close_hold_up_neither_probes_nor_reads(home, django_db_blocker):
    port = services.free_port(0)
    site = f"http://127.0.0.1:{port}"
    with Postgres(home).held() as server, django_on(server, django_db_blocker):
        market = make_market()
        make_participant(market, "Q")
        login = {"Authorization": f"Bearer {Api('superuser').token}"}

        def pay(number):
            payment = {"reference": f"P{number}", "participant": "Q", "date": "2025-07-01", "amount": "1"}
            return request(f"{site}/api/v1/payments/", payment, login)[0]

        web = services.Service("web", f"--port={port}", "--processes=1", "--threads=1", env=environment(home))
        try:
            eventually(lambda: "database" in services.probe(port))
            with ThreadPoolExecutor(5) as clients:
                with transaction.atomic(), connection.cursor() as cursor:
                    lock(market)
                    answers = clients.map(pay, range(5))
                    eventually(lambda: cursor.execute(WAITING).rowcount)
                    assert request(f"{site}/healthz?only=database")[0] == 200
                    assert request(f"{site}/api/v1/payments/", headers=login)[1]["results"] == []
                assert list(answers) == [201] * 5
        finally:
            services.stop([web])
