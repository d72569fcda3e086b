"""The form for a test certificate's results: a chemical analysis and mechanical tests."""

from typing import Any

from django import forms
from django.http import QueryDict

from alloys.importing.analysis import check_suits_metal, read_analysis
from alloys.importing.names import FamilyLookup
from alloys.models import Family, Property
from alloys.models.trees import Tree
from alloys.units import KINDS, SYSTEMS, Amount, QuantityError
from alloys.web.forms import PAGE_PARAMETERS, KeyField, QuantityField, StrictForm

TESTED_PROPERTIES = ("uts", "yield_strength", "elongation", "reduction_of_area", "hardness_brinell")


class CertificateForm(StrictForm):
    """The metal and the test results to check against specifications. The API uses it too."""

    also_known = PAGE_PARAMETERS

    analysis = forms.CharField(
        required=False, max_length=1000, help_text="Weight percent: C 3.6, Si 2.4, S <0.01."
    )
    units = KeyField(required=False, keys=SYSTEMS, what="unit system")

    def __init__(self, params: QueryDict) -> None:
        super().__init__(params)
        self.families = Tree(Family.objects.all())
        self.properties = {
            prop.key: prop for prop in Property.objects.filter(key__in=TESTED_PROPERTIES)
        }
        self.fields["family"] = KeyField(
            keys=self.families.by_key,
            what="family",
            help_text="The metal, as closely as it is known: ferrous, iron or ductile-iron.",
            error_messages={"required": "Choose the metal. Test results alone cannot identify it."},
        )
        self.carbon_equivalents: list[str] = []  # Those in the analysis. They are not checked.
        for key, prop in self.properties.items():
            self._add_quantity_field(key, prop.label, prop.kind)
        self._add_quantity_field("section_thickness", "Section", "length")

    def _add_quantity_field(self, name: str, label: str, kind: str) -> None:
        unit = KINDS[kind].unit(self.system).symbol
        self.fields[name] = QuantityField(
            required=False, kind=kind, system=self.system, label=label, help_text=unit
        )

    def clean_analysis(self) -> dict[str, Amount]:
        try:
            analysis = read_analysis(self.cleaned_data["analysis"])
        except QuantityError as error:
            raise forms.ValidationError(str(error)) from None
        self.carbon_equivalents = analysis.carbon_equivalents
        return analysis.amounts

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        for key, prop in self.properties.items():
            if data.get(key) is None:
                continue
            message = prop.range_error(data[key])
            if message:
                self.add_error(key, message)

        if data.get("analysis") and data.get("family"):
            # Irons and steels have the same limits on their elements.
            family = "iron" if data["family"] == "ferrous" else data["family"]
            try:
                check_suits_metal(
                    data["analysis"], FamilyLookup(self.families.by_key.values()).metal_of(family)
                )
            except QuantityError as error:
                self.add_error("analysis", str(error))

        yield_strength = data.get("yield_strength")
        tensile_strength = data.get("uts")
        if yield_strength and tensile_strength and yield_strength > tensile_strength:
            self.add_error(
                "yield_strength", "The yield strength cannot exceed the tensile strength."
            )

        thickness = data.get("section_thickness")
        if thickness is not None and thickness <= 0:
            self.add_error("section_thickness", "A section thickness must be above 0.")

        if not self.errors and not self.results:
            self.add_error("analysis", "Give an analysis, or at least one test result.")
        return data

    @property
    def results(self) -> dict[str, Amount]:
        """The test results in SI units, by element symbol or property key."""
        results: dict[str, Amount] = dict(self.cleaned_data["analysis"])
        for key in TESTED_PROPERTIES:
            number = self.cleaned_data.get(key)
            if number is not None:
                results[key] = Amount(number)
        return results
