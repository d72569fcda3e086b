"""Routes of the finder (the search page), the browsing pages and the datasheets."""

from django.urls import path

from alloys.views import browse, datasheet, finder, plots

urlpatterns = [
    path("", finder.finder, name="finder"),
    path("browse/", browse.browse, name="browse"),
    path("browse/<slug:key>/", browse.family, name="family"),
    path("grades/<slug:slug>/", browse.grade, name="grade"),
    path(
        "grades/<slug:slug>/plots/<slug:name>.<slug:suffix>",
        browse.thickness_plot,
        name="grade-plot",
    ),
    path("plots/<str:token>/plot.<slug:suffix>", plots.signed_plot, name="plot"),
    path("sources/", browse.sources, name="sources"),
    path("datasets/<slug:slug>/", datasheet.datasheet, name="dataset"),
    path("datasets/<slug:slug>/attachments/<str:name>", datasheet.attachment, name="attachment"),
    path(
        "datasets/<slug:slug>/plots/<slug:name>.<slug:suffix>", datasheet.plot, name="dataset-plot"
    ),
]
