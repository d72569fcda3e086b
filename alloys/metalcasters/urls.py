"""Routes of the directory's pages and API."""

from django.urls import path

from . import api, views

urlpatterns = [
    path("metalcasters/", views.directory, name="metalcasters"),
    path("metalcasters/<slug:slug>/", views.entry, name="metalcaster"),
    path("api/v1/metalcasters/", api.MetalcasterList.as_view(), name="api-metalcasters"),
]
