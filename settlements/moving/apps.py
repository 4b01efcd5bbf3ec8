from django.apps import AppConfig


class MovingConfig(AppConfig):
    name = "settlements.moving"
    verbose_name = "Moving in"
