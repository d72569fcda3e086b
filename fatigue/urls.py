"""Routes of the fatigue pages, under /fatigue/."""

from django.urls import path

from fatigue.views import candidates, defects, fit, history, life, nodes, pickers, plots

urlpatterns = [
    path("", life.fatigue_life, name="fatigue"),
    path("candidates/", candidates.candidates, name="fatigue-candidates"),
    path("sensitivity/", life.sensitivity_study, name="fatigue-sensitivity"),
    path("fit/", fit.fit_test_data, name="fatigue-fit"),
    path("history/", history.load_history, name="fatigue-history"),
    path("nodes/", nodes.fe_results, name="fatigue-nodes"),
    path("defects/", defects.defect_assessment, name="fatigue-defects"),
    path("multistage/", defects.multistage_life, name="fatigue-multistage"),
    path("porosity/", defects.pore_statistics, name="fatigue-porosity"),
    path("kitagawa/", defects.kitagawa_diagram, name="fatigue-kitagawa"),
    path("materials/", pickers.search_materials, name="fatigue-materials"),
    path("datasets/<slug:slug>/<slug:name>.<slug:suffix>", plots.dataset_plot, name="fatigue-plot"),
]
