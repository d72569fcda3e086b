"""The properties that a new dataset's form offers: those that its foundries usually measure."""

from collections import Counter
from collections.abc import Container

from django.contrib.auth.decorators import permission_required
from django.db.models import Count
from django.http import HttpRequest, JsonResponse

from alloys.models import Family, Property, Status, Value
from alloys.models.cache import CatalogueCache
from alloys.models.trees import Tree
from alloys.records.checks.warnings import CYCLIC_CONSTANTS

from .fields import is_valid_id

USUAL_PROPERTY_COUNT = 16
# What a foundry's laboratory reports, by family key. A family also has those of its ancestors.
ROUTINE_PROPERTIES = {
    "ferrous": ("carbon_equivalent",),
    "iron": ("pearlite", "matrix_structure"),
    "gray-iron": ("graphite_type", "compressive_strength", "flexural_strength"),
    "ductile-iron": ("nodularity", "charpy_energy"),
    "austempered-ductile-iron": ("nodularity", "charpy_energy", "impact_energy"),
    "compacted-graphite-iron": ("nodularity",),
    "simo-iron": ("nodularity",),
    "austenitic-iron": ("nodularity", "charpy_energy"),
    "white-iron": ("hardness_vickers",),
    "steel": ("reduction_of_area", "charpy_energy"),
    "aluminum": ("dendrite_arm_spacing", "porosity", "electrical_conductivity"),
    "magnesium": ("grain_size", "porosity"),
    "copper": ("electrical_conductivity",),
    "zinc": ("impact_energy",),
    "titanium": ("reduction_of_area",),
    "nickel": ("reduction_of_area",),
}
ROUTINE_FOR_ALL = (
    "uts",
    "yield_strength",
    "elongation",
    "hardness_brinell",
    "elastic_modulus",
    "density",
    "thermal_conductivity",
)
# These are fitted to series of tests. Many published datasets have them, but few foundries do.
FITTED_PROPERTIES = (
    *CYCLIC_CONSTANTS,
    "cyclic_yield_strength",
    "strength_coefficient",
    "strain_hardening_exponent",
    "true_fracture_strength",
    "true_fracture_ductility",
)


def usual_properties(family: Family | None) -> list[Property]:
    """Return the family's routine properties and its commonest others, in datasheet order.

    The others are counted in published datasets. Ties are settled by the parent family, and so on
    up to the whole catalogue. So a family with little data, or ``None``, also gets a full list.
    """
    families = Tree(Family.objects.all())
    # A branch is the ids of a family and its descendants. The narrowest branch comes first.
    branches: list[Container[int]] = []
    routine = set(ROUTINE_FOR_ALL)
    for node in reversed(families.lineage(family)) if family else ():
        branches.append(families.branch_ids(node))
        routine.update(ROUTINE_PROPERTIES.get(node.key, ()))
    branches.append(families.by_id)  # The whole catalogue.
    dataset_counts = CatalogueCache().get_or_set("datasets by family and property", _count_datasets)
    branch_counts = [_add_up(dataset_counts, family_ids) for family_ids in branches]

    def rank(prop: Property) -> list[int]:
        return [prop.key not in routine, *(-counts[prop.pk] for counts in branch_counts)]

    properties = list(
        Property.objects.of_alloys().filter(computed=False).exclude(key__in=FITTED_PROPERTIES)
    )
    ranked = sorted(properties, key=rank)
    return [prop for prop in properties if prop in ranked[:USUAL_PROPERTY_COUNT]]


def _count_datasets() -> list[tuple[int, int, int]]:
    """Return a family's id, a property's id and the number of published datasets with both."""
    values = Value.objects.filter(dataset__status=Status.PUBLISHED)
    pairs = values.values_list("dataset__grade__family", "property").order_by()
    return list(pairs.annotate(count=Count("dataset", distinct=True)))


def _add_up(dataset_counts: list[tuple[int, int, int]], family_ids: Container[int]) -> Counter[int]:
    """Return the number of datasets in these families, by property id."""
    totals: Counter[int] = Counter()
    for family_id, property_id, count in dataset_counts:
        if family_id in family_ids:
            totals[property_id] += count
    return totals


def requested_family(request: HttpRequest) -> Family | None:
    """Return the family of the grade in ``?grade=ID``, or else of the dataset in ``?copy=SLUG``."""
    grade_id = request.GET.get("grade", "")
    if is_valid_id(grade_id):
        return Family.objects.filter(grades=int(grade_id)).first()
    if slug := request.GET.get("copy"):
        return Family.objects.filter(grades__datasets__slug=slug).first()
    return None


@permission_required("alloys.add_dataset", raise_exception=True)
def usual_properties_view(request: HttpRequest) -> JsonResponse:
    """List the usual properties for ``?grade=ID``. The form calls this on choosing a grade."""
    properties = usual_properties(requested_family(request))
    return JsonResponse({"results": [{"id": prop.pk, "label": prop.label} for prop in properties]})
