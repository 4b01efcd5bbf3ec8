from django.apps import AppConfig


class ScreeningConfig(AppConfig):
    name = "credit.screening"
    verbose_name = "DAM screening"
