from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class LedgerConfig(AppConfig):
    name = "settlements.ledger"
    verbose_name = "Ledger"

    def ready(self) -> None:
        autodiscover_modules("accounts")
