"""Routes of the process selector's page and API."""

from django.urls import path

from . import api, views

urlpatterns = [
    path("processes/", views.selector, name="processes"),
    path("api/v1/processes/", api.ProcessList.as_view(), name="api-processes"),
    path("api/v1/processes/select/", api.ProcessSelection.as_view(), name="api-process-selection"),
]
