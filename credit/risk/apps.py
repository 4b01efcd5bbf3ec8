from django.apps import AppConfig


class RiskConfig(AppConfig):
    name = "credit.risk"
    verbose_name = "Risk"
