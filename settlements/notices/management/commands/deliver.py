from typing import Any

from settlements.kernel.errors import UserError
from settlements.markets.management.base import BooksCommand
from settlements.notices.models import Delivery
from settlements.notices.sender import Sender


class Command(BooksCommand):
    help = (
        "Post the webhooks that are due, and queue the mail that users have chosen. Beat does this by itself."
    )

    def handle(self, *args: Any, **options: Any) -> None:
        tries = Sender().drain()
        waiting = Delivery.objects.filter(status=Delivery.Status.PENDING).count()
        summary = (
            f"Webhook deliveries: {tries[True]:,} sent, {tries[False]:,} not accepted, {waiting:,} waiting."
        )
        if tries[False]:
            raise UserError(summary)
        self.stdout.write(summary)
