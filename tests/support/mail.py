"""A mail server on loopback."""

from contextlib import contextmanager
from email import message_from_bytes, policy

from aiosmtpd.controller import Controller

from config.runtime.supervisor import LOOPBACK, free_port
from tests.support.processes import PATIENCE, eventually


class Mailbox:
    def __init__(self):
        self.port, self.mails = free_port(0), []
        self.url = f"smtp://{LOOPBACK}:{self.port}"

    async def handle_DATA(self, server, session, envelope):
        self.mails.append((envelope.rcpt_tos, message_from_bytes(envelope.content, policy=policy.default)))
        return "250 OK"

    @contextmanager
    def serving(self):
        server = Controller(self, hostname=LOOPBACK, port=self.port, ready_timeout=PATIENCE)
        server.start()
        try:
            yield self
        finally:
            server.stop()

    def to(self, address):
        return [mail for recipients, mail in self.mails if address in recipients]

    def wait_for(self, address, subject):
        """The first mail to `address` with those words in its subject."""

        def found():
            return [mail for mail in self.to(address) if subject in mail["Subject"]]

        eventually(found, f"a mail to {address} about {subject!r}")
        return found()[0]


def text_of(mail):
    return mail.get_body(["plain"]).get_content()
