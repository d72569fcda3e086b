"""Routes of the help pages."""

from django.urls import path

from . import case_study, glossary, tour, tutorial

urlpatterns = [
    path("", tour.tour, name="help"),
    path("strain-life/", tutorial.tutorial, name="help-strain-life"),
    path("case-study/", case_study.case_study, name="help-case-study"),
    path("glossary/", glossary.glossary, name="help-glossary"),
]
