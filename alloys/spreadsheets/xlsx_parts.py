"""The XML parts of an XLSX file, read a few elements at a time."""

import posixpath
import zipfile
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NoReturn
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser
from xml.parsers import expat

from .time_limit import check_time_limit

CHUNK = 2**15
BYTES_IN_A_CELL = 200  # Generous, so that the markers of like rows add up to few.
LONGEST_ELEMENT = 5 * 10**6  # bytes of one row or text, which is held whole


def name_of(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def chunks(archive: zipfile.ZipFile, path: str) -> Iterator[bytes]:
    with archive.open(path) as part:
        while chunk := part.read(CHUNK):
            yield chunk


def children(xml: Iterable[bytes], parent: str = "") -> Iterator[Element]:
    """Yield the children of the root, or of its child named ``parent``, and forget each.

    ``iterparse`` would report every element to Python, and a sheet has millions.
    """
    builder = TreeBuilder()
    holder = builder.start("holder", {})  # Shows the tree while it grows.
    parser, pending = XMLParser(target=builder), 0
    prolog = expat.ParserCreate()
    prolog.StartDoctypeDeclHandler = _refuse_doctype
    for chunk in chain(xml, [b""]):
        if not len(holder):
            prolog.Parse(chunk)
        parser.feed(chunk) if chunk else parser.close()
        check_time_limit(slow_cells=len(chunk) // BYTES_IN_A_CELL)
        pending += len(chunk)
        if pending > LONGEST_ELEMENT:
            raise ValueError("An element is too long.")
        for root in holder:
            for branch in root[:] if parent else [root]:
                # The last one may still be open.
                whole = branch[:-1] if chunk else branch[:]
                is_wanted = not parent or name_of(branch) == parent
                if is_wanted and parent and branch is not root[-1]:
                    yield from branch
                    return
                if whole:
                    del branch[: len(whole)]
                    pending = 0
                    yield from whole if is_wanted else ()
            if parent:
                del root[:-1]


def _refuse_doctype(*_: object) -> NoReturn:
    raise ValueError("A workbook declares no entities.")


def relations(archive: zipfile.ZipFile, path: str) -> dict[str, tuple[str, str]]:
    """Return the kind and path of each part that this one refers to, by id."""
    folder, name = posixpath.split(path)
    return {
        link.attrib["Id"]: (
            link.attrib["Type"].rpartition("/")[2],
            posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/"),
        )
        for link in children(chunks(archive, posixpath.join(folder, "_rels", f"{name}.rels")))
    }
