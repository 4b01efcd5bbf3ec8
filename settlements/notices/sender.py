"""Sending events on, from a thread of beat's.

A webhook is no job, since a job that waits for a receiver holds a worker that a close may need. One thread
keeps the books, and each webhook that has something due gets a thread that only posts.
"""

import logging
import threading
import time
from collections import Counter
from contextlib import suppress
from queue import Empty, SimpleQueue

from django.conf import settings
from django.db import Error, connection
from django.utils import timezone

from settlements.notices import posting
from settlements.notices.deliveries import Batch, Try, claim_batches, offer_events, prune, record_tries
from settlements.notices.feed import latest_id
from settlements.notices.subscriptions import queue_mail

log = logging.getLogger(__name__)
PRUNE_SECONDS = 6 * 3600


class Sender:
    def __init__(self) -> None:
        self.finished: SimpleQueue[tuple[Batch, list[Try]]] = SimpleQueue()
        self.posting = 0
        self.prune_at = time.monotonic()
        self.tries: Counter[bool] = Counter()  # by whether they were accepted

    def turn(self, patience: float) -> bool:
        """Start what is due, and record what ends within `patience` seconds. Says whether it was busy."""
        if time.monotonic() >= self.prune_at:
            self.prune_at = time.monotonic() + PRUNE_SECONDS
            prune()
        latest = latest_id()
        behind = offer_events(latest) | queue_mail(latest)
        for batch in claim_batches():
            threading.Thread(target=self._post, args=[batch], daemon=True).start()
            self.posting += 1
        busy = behind or self.posting > 0
        with suppress(Empty):
            ended = self.finished.get(timeout=0 if behind else patience)
            while True:
                self.posting -= 1
                self.tries.update(one.outcome.accepted for one in ended[1])
                record_tries(*ended)
                ended = self.finished.get_nowait()
        return busy

    def drain(self) -> Counter[bool]:
        """Send until nothing is due."""
        while self.turn(1 if self.posting else 0):
            pass
        return self.tries

    def run_forever(self) -> None:
        while True:
            try:
                self.turn(settings.TICK_SECONDS)
            except Exception as error:
                log.warning("Events were not sent on: %s", error, exc_info=not isinstance(error, Error))
                with suppress(Error):
                    connection.close()
                time.sleep(settings.TICK_SECONDS)

    def _post(self, batch: Batch) -> None:
        """A batch is cut short so that it ends within its lease."""
        tries: list[Try] = []
        until = time.monotonic() + settings.WEBHOOK_SECONDS
        try:
            for message in batch.messages:
                outcome = posting.post(batch.url, batch.secrets, message.id, message.body)
                tries.append(Try(message.delivery, timezone.now(), outcome))
                if outcome.unavailable or outcome.gone or time.monotonic() >= until:
                    break
        except Exception:
            log.exception("Webhook %d could not be posted to", batch.webhook)
            tries.append(Try(message.delivery, timezone.now(), posting.Outcome("The sender had an error.")))
        self.finished.put((batch, tries))
