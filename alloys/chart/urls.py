"""The routes of the chart's page and API."""

from django.urls import path

from . import api, views

urlpatterns = [
    path("chart/", views.chart_page, name="chart"),
    path("api/v1/chart/", api.ChartPoints.as_view(), name="api-chart"),
    path(
        "api/v1/chart/export/<slug:export_format>/",
        api.ChartExport.as_view(),
        name="api-chart-export",
    ),
]
