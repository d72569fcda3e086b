"""A chart as JSON. The serializers describe it for the schema; the functions fill it in."""

from typing import Any

from django.urls import reverse
from rest_framework import serializers

from alloys.api.serializers import MatchSerializer, amount_json
from alloys.units import Unit
from alloys.web.links import link

from . import captions
from .axes import Axis
from .charts import Chart
from .evidence import Evidence
from .spans import Span


class ChartAxisSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    per = serializers.CharField(allow_null=True)
    title = serializers.CharField()
    unit = serializers.CharField()
    scale = serializers.CharField(help_text="linear or log.")


class ChartIndexSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    name = serializers.CharField()
    formula = serializers.CharField()
    unit = serializers.CharField()
    line = serializers.FloatField(allow_null=True)
    beyond = serializers.IntegerField(help_text="Points on or beyond the line, and in any box.")


class ChartBoxSerializer(serializers.Serializer[Any]):
    inside = serializers.IntegerField()
    finder = serializers.CharField(allow_null=True, help_text="The box as a dataset search.")
    in_finder = serializers.IntegerField(help_text="On a ratio axis it can exceed `inside`.")


class ChartOmissionsSerializer(serializers.Serializer[Any]):
    lacking_data = serializers.IntegerField()
    undefined_ratio = serializers.IntegerField()
    off_log_axis = serializers.IntegerField()


class ChartSpanSerializer(serializers.Serializer[Any]):
    number = serializers.FloatField(help_text="Where the mark is.")
    low = serializers.FloatField(allow_null=True, help_text="Of a range; alone, a lower bound.")
    high = serializers.FloatField(allow_null=True, help_text="Of a range; alone, an upper bound.")


class ChartFigureSerializer(MatchSerializer):
    basis_inferred = serializers.BooleanField()
    note = serializers.CharField()


class ChartSourceSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    citation = serializers.CharField()
    locator = serializers.CharField()


class ChartPointSerializer(serializers.Serializer[Any]):
    slug = serializers.CharField()
    name = serializers.CharField()
    family = serializers.CharField()
    x = ChartSpanSerializer()
    y = ChartSpanSerializer()
    index = ChartSpanSerializer(allow_null=True)
    rank = serializers.IntegerField(allow_null=True)
    in_box = serializers.BooleanField()
    second_value = serializers.BooleanField(help_text="The dataset's other value, in the box.")
    values = serializers.DictField(child=ChartFigureSerializer())
    source = ChartSourceSerializer()  # type: ignore[assignment]
    warnings = serializers.ListField(child=serializers.CharField())


class ChartSerializer(serializers.Serializer[Any]):
    count = serializers.IntegerField(help_text="Points, on all pages.")
    next = serializers.URLField(allow_null=True)
    previous = serializers.URLField(allow_null=True)
    matches = serializers.IntegerField(help_text="Datasets that the search finds.")
    omitted = ChartOmissionsSerializer()
    x = ChartAxisSerializer()
    y = ChartAxisSerializer()
    index = ChartIndexSerializer(allow_null=True)
    box = ChartBoxSerializer(allow_null=True)
    notes = serializers.ListField(child=serializers.CharField())
    results = ChartPointSerializer(many=True)


def summary_json(chart: Chart) -> dict[str, Any]:
    query, selection = chart.query, chart.selection

    def axis_json(axis: Axis, is_log: bool) -> dict[str, Any]:
        return {
            "key": axis.measure.key,
            "per": axis.per and axis.per.key,
            "title": axis.label,
            "unit": axis.unit(query.system).symbol,
            "scale": "log" if is_log else "linear",
        }

    return {
        "matches": chart.matches,
        "omitted": {
            "lacking_data": chart.lacking,
            "undefined_ratio": chart.undefined,
            "off_log_axis": chart.off_log_axis,
        },
        "x": axis_json(query.x, chart.x_log),
        "y": axis_json(query.y, chart.y_log),
        "index": query.index
        and {
            "key": query.index.key,
            "name": query.index.label,
            "formula": query.index.formula,
            "unit": query.index_unit.symbol,
            "line": chart.line and query.index_unit.from_si(chart.line),
            "beyond": len(chart.listed),
        },
        "box": selection
        and {
            "inside": selection.count,
            "finder": selection.search and reverse("api-datasets") + link(selection.search.params),
            "in_finder": selection.in_finder,
        },
        "notes": [*captions.coverage(chart), *captions.box(chart), *captions.ranking(chart)],
    }


def point_json(evidence: Evidence, chart: Chart) -> dict[str, Any]:
    point, dataset, query = evidence.point, evidence.dataset, chart.query
    return {
        "slug": dataset.slug,
        "name": dataset.name,
        "family": dataset.grade.family.key,
        "x": _span_json(point.x, query.x.unit(query.system)),
        "y": _span_json(point.y, query.y.unit(query.system)),
        "index": point.merit and _span_json(point.merit, query.index_unit),
        "rank": point.rank,
        "in_box": point.in_box,
        "second_value": point.is_second,
        "values": {
            measure.key: amount_json(figure.amount, measure.kind, query.system)
            | {
                name: getattr(figure, name)
                for name in ("basis", "basis_inferred", "interpolated", "note")
            }
            for measure, figure in evidence.figures.items()
        },
        "source": {
            "key": dataset.source.key,
            "citation": dataset.source.citation,
            "locator": dataset.locator,
        },
        "warnings": dataset.warnings,
    }


def _span_json(span: Span, unit: Unit) -> dict[str, float | None]:
    numbers = {"number": span.number, "low": span.amount.low, "high": span.amount.high}
    return {name: None if n is None else unit.from_si(n) for name, n in numbers.items()}
