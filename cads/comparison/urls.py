"""Routes of the comparison page, its plots and its downloads."""

from django.urls import path

from . import downloads, views

urlpatterns = [
    path("compare/", views.compare, name="compare"),
    path("compare/plots/<slug:name>.<slug:suffix>", views.plot, name="compare-plot"),
    path(
        "api/v1/compare/export/<slug:export_format>/",
        downloads.ComparisonExport.as_view(),
        name="api-compare-export",
    ),
]
