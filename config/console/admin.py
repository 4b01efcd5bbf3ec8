from django.urls import path

from config.console.pages import auction, counter_party, default, drill, dues, reports, risk, uploads, work
from config.console.pages.dashboard import dashboard
from config.console.pages.exposure import exposure
from config.console.pages.rulebook import rulebook
from config.demo.page import stories

__all__ = [
    "auction",
    "counter_party",
    "default",
    "drill",
    "dues",
    "risk",
    "urlpatterns",
    "work",
]  # importing a row's page registers it

urlpatterns = [
    path("", dashboard, name="index"),
    path("exposure/", exposure, name="exposure"),
    path("rulebook/", rulebook, name="rulebook"),
    path("stories/", stories, name="stories"),
    path("upload/", uploads.upload, name="upload"),
    path("reports/", reports.report_list, name="reports"),
    path("reports/<slug:name>/", reports.report_page, name="report"),
]
