from django.urls import path

from fatigue import views

urlpatterns = [
    path("datasets/<slug:slug>/<slug:name>.<slug:suffix>", views.plot, name="fatigue-plot"),
]
