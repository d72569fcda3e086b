from django.urls import path

from . import views

urlpatterns = [
    path("curve/", views.CurveView.as_view(), name="api-fatigue-curve"),
    path("life/", views.LifeView.as_view(), name="api-fatigue-life"),
]
