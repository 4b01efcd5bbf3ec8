"""Handing a mail to the server. The job waits during an outage, and fails only if the mail is rejected."""

import smtplib
import time
from contextlib import suppress

from django.conf import settings
from django.core.mail import EmailMessage, get_connection

from settlements.jobs.registry import Waiting
from settlements.kernel.errors import UserError

# When this process last could not log in, and why. Until its next look it does not try again, so that
# a thousand invoices do not each sit out the timeout of a silent server.
_outage: tuple[float, str] | None = None


def deliver(message: EmailMessage) -> None:
    global _outage
    message.connection = server = get_connection()
    try:
        try:
            server.open()
        except OSError as error:
            _outage = time.monotonic(), f"the mail server ({_reason(error)})"
            raise Waiting(_outage[1]) from error
        _send_by_smtp(message)
    finally:
        with suppress(OSError):  # a mail that was accepted stays sent
            server.close()


def wait_during_outage() -> None:
    if _outage and time.monotonic() - _outage[0] < settings.JOB_RECHECK_SECONDS:
        raise Waiting(_outage[1])


def _send_by_smtp(message: EmailMessage) -> None:
    try:
        message.send()
    except (smtplib.SMTPRecipientsRefused, smtplib.SMTPResponseException) as error:
        reason = _reason(error)
        # A 4xx reply means "later", and a refused sender is no fault of this mail.
        if reason.startswith("4") or isinstance(error, smtplib.SMTPSenderRefused):
            raise Waiting(f"the mail server ({reason})") from error
        raise UserError(f"The mail server refused the mail to {message.to[0]}: {reason}") from error


def _reason(error: OSError) -> str:
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        error = smtplib.SMTPResponseException(*next(iter(error.recipients.values())))
    if isinstance(error, smtplib.SMTPResponseException):
        reply = error.smtp_error
        text = reply if isinstance(reply, str) else reply.decode(errors="replace")
        return " ".join([str(error.smtp_code), *text.replace("\0", "").split()])
    return error.strerror or str(error)
