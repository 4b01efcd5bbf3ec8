"""TLS and keepalives, against servers that each test starts on loopback."""

import socket
import socketserver
import ssl
import subprocess
import threading
from contextlib import contextmanager, suppress
from email import message_from_bytes

import kombu
import pytest
import redis
from aiosmtpd.controller import Controller
from django.core.exceptions import ImproperlyConfigured
from django.core.mail import send_mail
from django.db.utils import ConnectionHandler

from config.celery import app
from config.runtime.embedded import Postgres
from config.runtime.supervisor import LOOPBACK, free_port
from config.settings import servers


@pytest.fixture(scope="module")
def certificates(tmp_path_factory):
    """Self-signed, each with its key in the same file: one for the loopback address, one for another name."""
    folder, files = tmp_path_factory.mktemp("tls"), {}
    for name, subject in (("right", f"IP:{LOOPBACK}"), ("misnamed", "DNS:elsewhere.invalid")):
        files[name] = folder / f"{name}.pem"
        key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-keyout", "-"]
        names = ["-subj", f"/CN={name}", "-addext", f"subjectAltName={subject}"]
        made = subprocess.run(["openssl", "req", "-x509", *key, *names], check=True, capture_output=True)
        files[name].write_bytes(made.stdout)
    return files


def server_context(certificate):
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate)
    return context


@contextmanager
def tls_broker(certificate):
    """Speaks just enough of Redis's protocol to be connected to and pinged."""

    class Handler(socketserver.BaseRequestHandler):
        def handle(self):
            with suppress(OSError), server_context(certificate).wrap_socket(self.request, True) as client:
                lines = client.makefile("rb")
                while count := lines.readline():
                    command = [lines.readline().strip() for _ in range(2 * int(count[1:]))][1]
                    replies = {b"PING": b"+PONG\r\n", b"HELLO": b"%1\r\n+proto\r\n:3\r\n"}
                    client.sendall(replies.get(command, b"+OK\r\n"))

    with socketserver.ThreadingTCPServer((LOOPBACK, 0), Handler) as server:
        server.daemon_threads = True
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        try:
            yield f"rediss://{LOOPBACK}:{server.server_address[1]}/0"
        finally:
            server.shutdown()


def keepalive(connected):
    options = (socket.TCP_KEEPIDLE, socket.TCP_KEEPINTVL, socket.TCP_KEEPCNT)
    on = connected.getsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE)
    return [on, *(connected.getsockopt(socket.IPPROTO_TCP, option) for option in options)]


@pytest.mark.parametrize(
    ("presented", "trusted", "query", "refusal"),
    [
        ("right", "right", "", None),
        ("right", "misnamed", "", "self.signed certificate"),
        ("misnamed", "misnamed", "", "IP address mismatch"),
        ("right", "misnamed", "?ssl_ca_certs={right}", None),
        ("misnamed", "right", "?ssl_cert_reqs=none", None),
    ],
)
def test_rediss_verifies_the_certificate_and_the_host_name(
    certificates, monkeypatch, tmp_path, presented, trusted, query, refusal
):
    monkeypatch.setenv("SSL_CERT_FILE", str(certificates[trusted]))
    with tls_broker(certificates[presented]) as url:
        monkeypatch.setenv("REDIS_URL", url + query.format(**certificates))
        broker = kombu.Connection(
            servers.broker(tmp_path), transport_options=app.conf.broker_transport_options
        )
        with broker:
            if refusal:
                with pytest.raises(redis.ConnectionError, match=refusal):
                    broker.transport.establish_connection()
            else:
                client = broker.channel().client
                assert client.ping()
                assert keepalive(client.connection_pool.get_connection()._sock) == [1, 30, 10, 3]


def test_a_misspelt_certificate_check_is_refused_and_not_taken_for_none(monkeypatch, tmp_path):
    monkeypatch.setenv("REDIS_URL", f"rediss://{LOOPBACK}/0?ssl_cert_reqs=Required")
    with pytest.raises(ImproperlyConfigured, match="required, optional or none"):
        servers.broker(tmp_path)


def test_smtps_is_implicit_tls(certificates, monkeypatch, settings):
    subjects = []

    class Inbox:
        async def handle_DATA(self, server, session, envelope):
            subjects.append(message_from_bytes(envelope.content)["Subject"])
            return "250 OK"

    monkeypatch.setenv("EMAIL_URL", f"smtps://{LOOPBACK}")
    assert servers.mail()["EMAIL_PORT"] == 465
    port = free_port(0)
    monkeypatch.setenv("EMAIL_URL", f"smtps://{LOOPBACK}:{port}")
    monkeypatch.setenv("SSL_CERT_FILE", str(certificates["right"]))
    for name, value in servers.mail().items():
        setattr(settings, name, value)
    tls = server_context(certificates["right"])
    server = Controller(Inbox(), hostname=LOOPBACK, port=port, ssl_context=tls, ready_timeout=60)
    server.start()
    try:
        send_mail("Sealed", "", None, ["desk@example.com"])
    finally:
        server.stop()
    assert subjects == ["Sealed"]


def test_both_ends_of_a_database_connection_send_keepalives(home, monkeypatch, django_db_blocker):
    port = free_port(0)

    class OnLoopback(Postgres):
        url = f"postgres://postgres@{LOOPBACK}:{port}/gridsettle"

        def command(self):
            return [*super().command(), f"--listen_addresses={LOOPBACK}", f"--port={port}"]

    monkeypatch.setenv("DATABASE_URL", OnLoopback.url)
    with OnLoopback(home).held(), django_db_blocker.unblock():
        session = ConnectionHandler({"default": servers.database(home)})["default"]
        with session.cursor() as cursor:
            cursor.execute("SELECT setting FROM pg_settings WHERE name ~ '^tcp_keepalives' ORDER BY name")
            assert cursor.fetchall() == [("3",), ("30",), ("10",)]
            with socket.fromfd(session.connection.fileno(), socket.AF_INET, socket.SOCK_STREAM) as client:
                assert keepalive(client) == [1, 30, 10, 3]
        session.close()
