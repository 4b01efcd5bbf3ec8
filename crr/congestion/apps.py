from django.apps import AppConfig


class CongestionConfig(AppConfig):
    name = "crr.congestion"
    verbose_name = "Congestion"
