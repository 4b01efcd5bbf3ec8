from django.apps import AppConfig


class BankingConfig(AppConfig):
    name = "settlements.banking"
    verbose_name = "Banking"
