from settlements.files.api import report_runs, reports, uploads

__all__ = ["report_runs", "urlpatterns"]  # importing a resource registers it

urlpatterns = [*uploads.urlpatterns, *reports.urlpatterns]
