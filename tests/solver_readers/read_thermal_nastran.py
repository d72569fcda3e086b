"""Print, as JSON, what pyNastran reads of thermal material 7 in a file. Runs in .venv-readers."""

import json
import sys


def thermal_material(path):
    """Return the conductivity, the specific heat, the density, and the tables of the first two."""
    from pyNastran.bdf.bdf import read_bdf

    model = read_bdf(path, punch=True, xref=True, debug=None)
    assert not model.reject_count
    assert not model.materials
    mat4 = model.thermal_materials[7]
    matt4 = model.MATT4[7]
    tables = [model.tables_m[table_id] for table_id in (matt4.k_table, matt4.cp_table)]
    table_contents = [[table.type, table.x.tolist(), table.y.tolist()] for table in tables]
    return [mat4.k, mat4.cp, mat4.rho, table_contents]


if __name__ == "__main__":
    print(json.dumps(thermal_material(sys.argv[1])))
