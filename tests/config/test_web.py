from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection

from django.db import transaction

from config.runtime import supervisor
from config.runtime.embedded import Postgres
from settlements.markets.services import lock
from tests.support.access import Api
from tests.support.cluster import QUICK, django_on, request
from tests.support.markets import make_market, make_participant
from tests.support.processes import environment, eventually


def test_a_write_that_holds_the_only_thread_gives_it_up_when_its_wait_runs_out(home, django_db_blocker):
    port = supervisor.free_port(0)
    site, env = f"http://127.0.0.1:{port}", environment(home, GRIDSETTLE_WEB_LOCK_WAIT_SECONDS=0.2)
    with Postgres(home).held() as server, django_on(server, django_db_blocker):
        market = make_market()
        login = {"Authorization": f"Bearer {Api('superuser').token}"}
        web = supervisor.Service("web", f"--port={port}", "--processes=1", "--threads=1", env=env)
        try:
            eventually(lambda: "database" in supervisor.probe(port))
            with ThreadPoolExecutor(3) as clients, transaction.atomic():
                lock(market)
                close = f"{site}/api/v1/day-closes/", {"through": "2025-07-01"}, login
                writes = [clients.submit(request, *close) for _ in range(3)]
                assert request(f"{site}/healthz?only=database")[0] == 200
                assert [write.result()[0] for write in writes] == [503] * 3
        finally:
            supervisor.stop([web])


def test_payments_to_busy_books_hold_up_neither_probes_nor_reads(home, django_db_blocker):
    port = supervisor.free_port(0)
    site = f"http://127.0.0.1:{port}"
    with Postgres(home).held() as server, django_on(server, django_db_blocker):
        market = make_market()
        make_participant(market, "Q")
        login = {"Authorization": f"Bearer {Api('superuser').token}"}

        def pay(number):
            payment = {"reference": f"P{number}", "participant": "Q", "date": "2025-07-01", "amount": "1"}
            return request(f"{site}/api/v1/payments/", payment, login)[0]

        env = environment(home, **QUICK)
        web = supervisor.Service("web", f"--port={port}", "--processes=1", "--threads=1", env=env)
        try:
            eventually(lambda: "database" in supervisor.probe(port))
            with ThreadPoolExecutor(5) as clients, transaction.atomic():
                lock(market)
                answers = clients.map(pay, range(5))
                assert request(f"{site}/healthz?only=database")[0] == 200
                assert list(answers) == [201] * 5
                listed = request(f"{site}/api/v1/payments/", headers=login)[1]["results"]
                assert [payment["taken"] for payment in listed] == [None] * 5
        finally:
            supervisor.stop([web])


def test_the_server_reads_a_chunked_body(home, django_db_blocker):
    port = supervisor.free_port(0)
    with Postgres(home).held() as server, django_on(server, django_db_blocker):
        market = make_market()
        headers = {"Authorization": f"Bearer {Api('superuser').token}", "Content-Type": "application/json"}
        web = supervisor.Service("web", f"--port={port}", "--processes=1", env=environment(home))
        try:
            eventually(lambda: "database" in supervisor.probe(port))
            with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as client:
                client.request("POST", "/api/v1/counter-parties/", iter([b'{"code":', b' "C"}']), headers)
                assert client.getresponse().status == 201
            assert market.counter_parties.get().code == "C"
        finally:
            supervisor.stop([web])
