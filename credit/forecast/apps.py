from django.apps import AppConfig


class ForecastConfig(AppConfig):
    name = "credit.forecast"
    verbose_name = "Forecasts"
