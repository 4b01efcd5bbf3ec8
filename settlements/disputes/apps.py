from django.apps import AppConfig


class DisputesConfig(AppConfig):
    name = "settlements.disputes"
    verbose_name = "Disputes"
