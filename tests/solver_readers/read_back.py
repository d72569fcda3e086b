"""Print, as JSON, what other people's software reads in solver cards. Runs in .venv-readers."""

import json
import sys
import warnings
from pathlib import Path


def nastran(path):
    """Return the fields and tables of each material, by its id."""
    from pyNastran.bdf.bdf import read_bdf

    model = read_bdf(path, punch=True, xref=True, debug=None)
    assert not model.reject_count, model.reject_count
    materials = {}
    for material_id, mat1 in model.materials.items():
        fields = {name: getattr(mat1, name) for name in ("e", "nu", "rho", "a", "tref", "St")}
        if mats1 := model.MATS1.get(material_id):
            table = model.tables[mats1.Tid()]
            fields["limit"] = mats1.limit1
            fields["strain"] = table.x.tolist()
            fields["stress"] = table.y.tolist()
        if mat4 := model.thermal_materials.get(material_id):
            fields["k"] = mat4.k
            fields["cp"] = mat4.cp
        for entries, name in ((model.MATT1, "e_table"), (model.MATT4, "k_table")):
            table_id = getattr(entries[material_id], name) if material_id in entries else None
            if table_id:
                table = model.tables_m[table_id]
                fields[name] = list(zip(table.x.tolist(), table.y.tolist(), strict=True))
        materials[material_id] = fields
    return materials


def ls_dyna(path):
    """Return the curves, the structural materials and the thermal materials, each by id."""
    from ansys.dyna.core import Deck

    deck = Deck()
    deck.loads(path.read_text())
    assert not deck.string_keywords, deck.string_keywords  # These are what it could not parse.
    field_names = ["ro", "e", "pr", "sigy", "lcss", "hc", "tc", "hclc", "tclc"]
    contents = {"curves": {}, "materials": {}, "thermal": {}}
    for keyword in deck.keywords:
        fields = {name: getattr(keyword, name, None) for name in field_names}
        if keyword.keyword == "DEFINE":
            contents["curves"][keyword.lcid] = keyword.curves.to_numpy().tolist()
        elif "THERMAL" in keyword.subkeyword:
            contents["thermal"][keyword.tmid] = fields
        else:
            contents["materials"][keyword.mid] = fields
    return contents


def workbench(path):
    """Return [data, unit] by material, property and parameter."""
    from ansys.materials.manager.parsers.matml.matml_reader import MatmlReader

    warnings.simplefilter("ignore", DeprecationWarning)
    reader = MatmlReader(path)
    assert reader.convert_matml_materials()
    materials = {}
    for material_name, properties in reader.materials.items():
        materials[material_name] = {}
        for property_name, data in properties.items():
            materials[material_name][property_name] = {
                name: [parameter.data, parameter.unit]
                for name, parameter in data.parameters.items()
            }
    return materials


def freecad(path):
    import yaml

    return yaml.safe_load(path.read_text())


if __name__ == "__main__":
    readers = {".bdf": nastran, ".k": ls_dyna, ".xml": workbench, ".FCMat": freecad}
    paths = [Path(name) for name in sys.argv[1:]]
    print(json.dumps([readers[path.suffix](path) for path in paths]))
