"""The glossary. Properties come from the database, so each has one explanation site-wide."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from alloys.models import Basis, Category, Property
from alloys.templatetags.alloys import BASIS_MARKS

BASES = {
    Basis.MEASURED: "A test result from one heat or one set of specimens. Another foundry's "
    "casting of the same grade will differ.",
    Basis.TYPICAL: "What the grade usually gives. Nobody promises it, and many castings fall "
    "short of it.",
    Basis.DERIVED: "Calculated from other values, not tested. The value's note says how.",
    Basis.DESIGN: "An allowable that its source has already reduced for use in design. It holds "
    "only under that source's rules.",
    Basis.MINIMUM: "The least that a specification accepts, usually in a test bar. You can "
    "write it into an order; a thick section of the part may still be weaker.",
    Basis.MAXIMUM: "The most that a specification accepts, as for hardness or an impurity.",
}


@require_safe
def glossary(request: HttpRequest) -> HttpResponse:
    properties = list(Property.objects.all())
    of_alloys = [prop for prop in properties if prop.applies_to != Property.Subject.MOLDS]
    groups = [
        (key, str(title), [prop for prop in of_alloys if prop.category == key])
        for key, title in Category.choices
    ]
    groups.append(
        ("molds", "Mold and core materials", [p for p in properties if p not in of_alloys])
    )
    context = {
        "bases": [(basis, BASIS_MARKS[basis][0], BASES[basis]) for basis in Basis],
        "groups": [group for group in groups if group[2]],
    }
    return render(request, "cads/help/glossary.html", context)
