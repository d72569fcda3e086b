from django.urls import path

from . import views

urlpatterns = [
    path(
        "datasets/export/<slug:export_format>/",
        views.SearchExport.as_view(),
        name="api-search-export",
    ),
    path(
        "datasets/<slug:slug>/export/<slug:export_format>/",
        views.DatasetExport.as_view(),
        name="api-export",
    ),
]
