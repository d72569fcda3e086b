"""Routes of the fatigue API, under /api/v1/fatigue/."""

from django.urls import path

from . import defect_views, views

ROUTES = {
    "life": views.LifeView,
    "curve": views.CurveView,
    "sensitivity": views.SensitivityView,
    "candidates": views.CandidatesView,
    "rainflow": views.RainflowView,
    "damage": views.DamageView,
    "fit": views.FitView,
    "nodes": views.NodesView,
    "multistage": defect_views.MultistageView,
    "porosity": defect_views.PorosityView,
    "kitagawa": defect_views.KitagawaView,
    "defect": defect_views.AssessmentView,
}

urlpatterns = [
    path(f"{name}/", view.as_view(), name=f"api-fatigue-{name}") for name, view in ROUTES.items()
]
