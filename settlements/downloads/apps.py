from django.apps import AppConfig


class DownloadsConfig(AppConfig):
    name = "settlements.downloads"
    verbose_name = "Downloads"
