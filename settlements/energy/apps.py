from django.apps import AppConfig


class EnergyConfig(AppConfig):
    name = "settlements.energy"
    verbose_name = "Energy"
