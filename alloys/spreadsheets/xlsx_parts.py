"""Stream the parts of an XLSX file, which are XML files in a ZIP archive.

All XML in an uploaded workbook is parsed by ``iter_children``. It refuses any DOCTYPE, the only
place where entities can be declared, so neither entity expansion nor external entities can occur.
"""

import posixpath
import zipfile
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple, NoReturn
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser
from xml.parsers import expat

from .time_limit import check_time_limit

CHUNK_BYTES = 2**15
# The time limit is stricter for a file with many cells that miss the fast path. This many bytes of
# parsed XML count as one such cell. The number is high, so that the short placeholder elements
# which the fast path leaves in the XML add little to the count.
BYTES_PER_SLOW_CELL = 200
MAX_ELEMENT_BYTES = 5 * 10**6  # For one row or one string, which must fit in memory whole.


class Relationship(NamedTuple):
    """A link from one part to another."""

    kind: str  # Such as "worksheet" or "styles".
    path: str  # Inside the archive.


def local_name(element: Element) -> str:
    """Return an element's tag without its namespace."""
    return element.tag.rpartition("}")[2]


def read_chunks(archive: zipfile.ZipFile, path: str) -> Iterator[bytes]:
    with archive.open(path) as part:
        while chunk := part.read(CHUNK_BYTES):
            yield chunk


def iter_children(chunks: Iterable[bytes], parent_name: str = "") -> Iterator[Element]:
    """Yield the children of the root, or those of the root's child named ``parent_name``.

    Each child is removed from the tree once it is complete, so memory use stays flat.
    ``iterparse`` is too slow: it reports every element to Python, and a sheet has millions.
    """
    builder = TreeBuilder()
    # TreeBuilder returns its tree only at the end. Wrapping the XML in an element of our own lets
    # us reach the tree while it is still being parsed.
    document = builder.start("document", {})
    parser = XMLParser(target=builder)
    doctype_checker = expat.ParserCreate()
    doctype_checker.StartDoctypeDeclHandler = _refuse_doctype
    bytes_since_last_element = 0

    for chunk in chain(chunks, [b""]):
        is_end = not chunk
        if len(document) == 0:  # A DOCTYPE can only come before the root.
            doctype_checker.Parse(chunk)
        if is_end:
            parser.close()
        else:
            parser.feed(chunk)
        check_time_limit(slow_cells=len(chunk) // BYTES_PER_SLOW_CELL)
        bytes_since_last_element += len(chunk)
        if bytes_since_last_element > MAX_ELEMENT_BYTES:
            raise ValueError("An element is too long.")
        if len(document) == 0:
            continue

        root = document[0]
        for parent in list(root) if parent_name else [root]:
            is_wanted = not parent_name or local_name(parent) == parent_name
            if parent_name and is_wanted and parent is not root[-1]:
                # Another element has started, so this one is complete and the rest is not needed.
                yield from parent
                return
            complete = parent[:] if is_end else parent[:-1]  # The last child may still be open.
            if complete:
                del parent[: len(complete)]
                bytes_since_last_element = 0
                if is_wanted:
                    yield from complete
        if parent_name:
            del root[:-1]


def _refuse_doctype(*_: object) -> NoReturn:
    raise ValueError("A workbook's XML must not have a DOCTYPE.")


def read_relationships(archive: zipfile.ZipFile, path: str) -> dict[str, Relationship]:
    """Return the links from the part at ``path``, by id. The path "" is the archive itself."""
    folder, name = posixpath.split(path)
    links_path = posixpath.join(folder, "_rels", f"{name}.rels")
    relationships = {}
    for link in iter_children(read_chunks(archive, links_path)):
        kind = link.attrib["Type"].rpartition("/")[2]
        target = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
        relationships[link.attrib["Id"]] = Relationship(kind, target)
    return relationships
