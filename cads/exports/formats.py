"""Every export format. The page, the API, the command line and the docs test read this table."""

from dataclasses import dataclass

ELASTIC = ("elastic_modulus", "poisson_ratio")
MOST_DATASETS = 5000
MOST_DATASHEETS = 50


@dataclass(frozen=True)
class Format:
    label: str
    suffix: str
    writer: str  # Under cads.exports; named rather than imported, as some are slow to load.
    media_type: str = "text/plain; charset=us-ascii"
    requires: tuple[str, ...] = ()  # A solver card's constants; a document requires nothing.
    is_unitless: bool = False
    holds_one: bool = False
    most_over_http: int = MOST_DATASETS
    checked_by: str = ""
    steps: tuple[str, ...] = ()

    @property
    def is_card(self) -> bool:
        return bool(self.requires)


FORMATS = {
    "abaqus": Format(
        "Abaqus",
        "inp",
        "solvers.inp.write",
        requires=ELASTIC,
        is_unitless=True,
        checked_by="Solved with CalculiX, which reads the same keywords. Never opened in Abaqus.",
        steps=(
            "Put the file beside your input file.",
            "Add *INCLUDE, INPUT={file} outside any part, before the first *STEP.",
            "Name MATERIAL={name} in the section.",
        ),
    ),
    "calculix": Format(
        "CalculiX",
        "inp",
        "solvers.inp.write",
        requires=ELASTIC,
        is_unitless=True,
        checked_by="Solved with CalculiX in all three unit systems.",
        steps=(
            "Put the file beside your input file.",
            "Add *INCLUDE, INPUT={file} before the first *STEP.",
            "Name MATERIAL={name} in the section. If the card has temperature tables, give the "
            "nodes an initial temperature.",
        ),
    ),
    "ansys-apdl": Format(
        "Ansys APDL",
        "mac",
        "solvers.apdl.write",
        requires=ELASTIC,
        is_unitless=True,
        checked_by="Compared with hand-calculated values only. Never opened in Ansys.",
        steps=(
            "Enter /PREP7 and read the file with File, Read Input from; or paste it.",
            "Set MAT,{number} before meshing.",
        ),
    ),
    "ansys-workbench": Format(
        "Ansys Workbench",
        "xml",
        "solvers.workbench.write",
        "application/xml",
        requires=ELASTIC,
        checked_by="Read back with ansys-materials-manager. Never opened in Workbench.",
        steps=(
            "Open Engineering Data and choose File, Import Engineering Data.",
            "In Mechanical, assign {name} to the body.",
        ),
    ),
    "nastran": Format(
        "Nastran",
        "bdf",
        "solvers.nastran.write",
        requires=ELASTIC,
        is_unitless=True,
        checked_by="Read back with pyNastran. Never run in a Nastran solver.",
        steps=(
            "Add INCLUDE '{file}' after BEGIN BULK.",
            "Give {number} as the MID of the property card. Plasticity needs a nonlinear solution.",
        ),
    ),
    "ls-dyna": Format(
        "LS-DYNA",
        "k",
        "solvers.dyna.write",
        requires=(*ELASTIC, "density"),
        is_unitless=True,
        checked_by="Read back with ansys-dyna-core. Never run in LS-DYNA.",
        steps=(
            "Add *INCLUDE with {file} on the next line.",
            "Give {number} as the MID in *PART, and as its TMID for a thermal analysis.",
        ),
    ),
    "solidworks": Format(
        "SolidWorks Simulation",
        "sldmat",
        "solvers.solidworks.write",
        "application/xml",
        requires=(*ELASTIC, "density"),
        checked_by="Parsed as XML and compared by hand calculation. Never opened in SolidWorks.",
        steps=(
            "Download the file; pasting would lose its UTF-16 encoding.",
            "Add its folder under System Options, File Locations, Material Databases.",
            "Choose Edit Material and pick {name}.",
        ),
    ),
    "freecad": Format(
        "FreeCAD",
        "FCMat",
        "solvers.freecad.write",
        requires=ELASTIC,
        holds_one=True,
        checked_by="Parsed with PyYAML. Never opened in FreeCAD.",
        steps=(
            "Put the file in the Material folder of FreeCAD 1.0's user data, and restart.",
            "In the FEM workbench add a solid material and pick it by its file name.",
        ),
    ),
    "csv": Format("CSV", "csv", "documents.tables.write_csv_file", "text/csv; charset=utf-8"),
    "xlsx": Format(
        "XLSX",
        "xlsx",
        "documents.tables.write_xlsx",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ),
    "json": Format("JSON", "json", "documents.tables.write_json", "application/json"),
    "pdf": Format(
        "PDF", "pdf", "documents.pdf.write", "application/pdf", most_over_http=MOST_DATASHEETS
    ),
    "rtf": Format(
        "RTF", "rtf", "documents.rtf.write", "application/rtf", most_over_http=MOST_DATASHEETS
    ),
}
CARDS = {key: entry for key, entry in FORMATS.items() if entry.is_card}
DOCUMENTS = {key: entry for key, entry in FORMATS.items() if not entry.is_card}
