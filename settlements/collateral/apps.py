from django.apps import AppConfig


class CollateralConfig(AppConfig):
    name = "settlements.collateral"
    verbose_name = "Collateral"
