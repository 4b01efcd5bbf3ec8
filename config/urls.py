from django.urls import path
from django.views.generic import RedirectView

from config.runtime.monitoring.metrics import MetricsView
from settlements.web.routes import admin_urls, api_urls

urlpatterns = [
    path("", RedirectView.as_view(pattern_name="admin:index"), name="home"),
    path("metrics", MetricsView.as_view(), name="metrics"),
    path("admin/", admin_urls()),
    path("api/v1/", api_urls()),
]

handler404 = "settlements.web.errors.not_found"
