from django.urls import path

from fatigue.views import candidates, defects, fit, life, pickers, plots, uploads

urlpatterns = [
    path("", life.life, name="fatigue"),
    path("candidates/", candidates.candidates, name="fatigue-candidates"),
    path("sensitivity/", life.sensitivity_study, name="fatigue-sensitivity"),
    path("fit/", fit.fit, name="fatigue-fit"),
    path("history/", uploads.history, name="fatigue-history"),
    path("nodes/", uploads.nodes, name="fatigue-nodes"),
    path("defects/", defects.defect, name="fatigue-defects"),
    path("multistage/", defects.multistage_life, name="fatigue-multistage"),
    path("porosity/", defects.pore_statistics, name="fatigue-porosity"),
    path("kitagawa/", defects.kitagawa_diagram, name="fatigue-kitagawa"),
    path("materials/", pickers.search, name="fatigue-materials"),
    path("datasets/<slug:slug>/<slug:name>.<slug:suffix>", plots.plot, name="fatigue-plot"),
]
