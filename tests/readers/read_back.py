"""Print, as JSON, what other people's software reads in solver cards. Runs in .venv-readers."""

import json
import sys
import warnings
from pathlib import Path


def nastran(path):
    from pyNastran.bdf.bdf import read_bdf

    model = read_bdf(path, punch=True, xref=True, debug=None)
    assert not model.reject_count, model.reject_count
    read = {}
    for mid, elastic in model.materials.items():
        own = read[mid] = {
            name: getattr(elastic, name) for name in ("e", "nu", "rho", "a", "tref", "St")
        }
        if plastic := model.MATS1.get(mid):
            table = model.tables[plastic.Tid()]
            own |= {"limit": plastic.limit1, "strain": table.x.tolist(), "stress": table.y.tolist()}
        if thermal := model.thermal_materials.get(mid):
            own |= {"k": thermal.k, "cp": thermal.cp}
        for cards, name in ((model.MATT1, "e_table"), (model.MATT4, "k_table")):
            if mid in cards and getattr(cards[mid], name):
                table = model.tables_m[getattr(cards[mid], name)]
                own[name] = list(zip(table.x.tolist(), table.y.tolist(), strict=True))
    return read


def ls_dyna(path):
    from ansys.dyna.core import Deck

    deck = Deck()
    deck.loads(path.read_text())
    assert not deck.string_keywords, deck.string_keywords
    read = {"curves": {}, "materials": {}, "thermal": {}}
    for card in deck.keywords:
        fields = {
            n: getattr(card, n, None)
            for n in ["ro", "e", "pr", "sigy", "lcss", "hc", "tc", "hclc", "tclc"]
        }
        if card.keyword == "DEFINE":
            read["curves"][card.lcid] = card.curves.to_numpy().tolist()
        elif "THERMAL" in card.subkeyword:
            read["thermal"][card.tmid] = fields
        else:
            read["materials"][card.mid] = fields
    return read


def workbench(path):
    from ansys.materials.manager.parsers.matml.matml_reader import MatmlReader

    warnings.simplefilter("ignore", DeprecationWarning)
    reader = MatmlReader(path)
    assert reader.convert_matml_materials()
    return {
        name: {
            title: {key: [own.data, own.unit] for key, own in block.parameters.items()}
            for title, block in blocks.items()
        }
        for name, blocks in reader.materials.items()
    }


def freecad(path):
    import yaml

    return yaml.safe_load(path.read_text())


if __name__ == "__main__":
    readers = {".bdf": nastran, ".k": ls_dyna, ".xml": workbench, ".FCMat": freecad}
    paths = [Path(name) for name in sys.argv[1:]]
    print(json.dumps([readers[path.suffix](path) for path in paths]))
