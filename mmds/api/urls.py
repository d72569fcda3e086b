"""Routes of the mold materials API."""

from django.urls import path

from . import views

urlpatterns = [
    path("", views.MoldList.as_view(), name="api-molds"),
    path("solidification/", views.Solidification.as_view(), name="api-solidification"),
    path("<slug:slug>/", views.MoldDetail.as_view(), name="api-mold"),
]
