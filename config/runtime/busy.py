"""A web request waits only briefly for a market's lock, and is then told to come back."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse

from config.runtime.monitoring.logs import View
from settlements.kernel.errors import Busy
from settlements.markets.services.locks import is_busy, lock_wait
from settlements.web.errors import MarketBusy


class BusyMiddleware:
    def __init__(self, get_response: View) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        with lock_wait(settings.WEB_LOCK_WAIT_SECONDS):
            return self.get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        """For the admin's pages. The API has answered in its own format by now."""
        if not is_busy(error):
            return None
        message = str(error) if isinstance(error, Busy) else "The database is busy. Try again."
        return HttpResponse(
            f"{message} Reload this page to send the same request again.",
            content_type="text/plain; charset=utf-8",
            status=MarketBusy.status_code,
            headers={"Retry-After": str(MarketBusy.wait)},
        )
