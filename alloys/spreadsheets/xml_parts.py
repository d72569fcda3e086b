"""Stream the parts of an XLSX or ODS file, which are XML files in a ZIP archive.

All XML in an uploaded workbook is parsed by ``_GrowingTree``. It refuses any DOCTYPE, the only
place where entities can be declared, so neither entity expansion nor external entities can occur.
"""

import io
import posixpath
import zipfile
from collections.abc import Container, Iterable, Iterator
from itertools import chain
from typing import NamedTuple, NoReturn
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser
from xml.parsers import expat

from .limits import check_unpacked_size
from .time_limit import check_time_limit

CHUNK_BYTES = 2**15
# Where it can, a fast path reads rows with a regex and leaves a short placeholder in the XML.
# The time limit is stricter for a file with many slow cells, which have to be parsed instead. This
# many bytes of parsed XML count as one. The number is high, so that placeholders count for little.
BYTES_PER_SLOW_CELL = 200
MAX_ELEMENT_BYTES = 5 * 10**6  # For one row or one string, which must fit in memory whole.


class Relationship(NamedTuple):
    """A link from one part to another."""

    kind: str  # Such as "worksheet" or "styles".
    path: str  # Inside the archive.


def local_name(element: Element) -> str:
    """Return an element's tag without its namespace."""
    return element.tag.rpartition("}")[2]


class Archive:
    """A workbook's parts. As in Excel, a path's letter case and kind of slash do not matter."""

    def __init__(self, content: bytes) -> None:
        self._zip_file = zipfile.ZipFile(io.BytesIO(content))
        members = self._zip_file.infolist()
        check_unpacked_size(sum(member.file_size for member in members))
        self._members = {_normalize_path(member.filename): member for member in members}
        if len(self._members) < len({member.filename for member in members}):
            raise ValueError("Two parts have the same path.")

    @property
    def paths(self) -> set[str]:
        """The parts' paths, in lower case and with forward slashes."""
        return set(self._members)

    def read_chunks(self, path: str) -> Iterator[bytes]:
        with self._zip_file.open(self._members[path]) as part:
            while chunk := part.read(CHUNK_BYTES):
                yield chunk


def _normalize_path(path: str) -> str:
    return path.replace("\\", "/").lstrip("/").lower()


class _GrowingTree:
    """Parses XML a chunk at a time, so that complete elements can be taken out of the tree.

    ``iterparse`` is too slow: it reports every element to Python, and a sheet has millions.
    """

    def __init__(self) -> None:
        self._bytes_since_last_element = 0

    def parse(self, chunks: Iterable[bytes]) -> Iterator[tuple[Element, bool]]:
        """After each chunk, yield the root and whether it is complete."""
        builder = TreeBuilder()
        # TreeBuilder returns its tree only at the end. Wrapping the XML in an element of our own
        # lets us reach the tree while it is still being parsed.
        document = builder.start("document", {})
        parser = XMLParser(target=builder)
        doctype_checker = expat.ParserCreate()
        doctype_checker.StartDoctypeDeclHandler = _refuse_doctype

        for chunk in chain(chunks, [b""]):
            is_end = not chunk
            if len(document) == 0:  # A DOCTYPE can only come before the root.
                doctype_checker.Parse(chunk)
            if is_end:
                parser.close()
            else:
                parser.feed(chunk)
            check_time_limit(slow_cells=len(chunk) // BYTES_PER_SLOW_CELL)
            self._bytes_since_last_element += len(chunk)
            if self._bytes_since_last_element > MAX_ELEMENT_BYTES:
                raise ValueError("An element is too long.")
            if len(document) > 0:
                yield document[0], is_end

    def take_children(self, parent: Element, is_complete: bool) -> list[Element]:
        """Remove and return the children. If the parent is incomplete, leave its last child."""
        children = parent[:] if is_complete else parent[:-1]
        if children:
            del parent[: len(children)]
            self._bytes_since_last_element = 0
        return children


def iter_children(chunks: Iterable[bytes], parent_name: str = "") -> Iterator[Element]:
    """Yield the children of the root, or those of the root's child named ``parent_name``.

    Each child is removed from the tree once it is complete, so memory use stays flat.
    """
    tree = _GrowingTree()
    for root, is_end in tree.parse(chunks):
        for parent in list(root) if parent_name else [root]:
            is_wanted = not parent_name or local_name(parent) == parent_name
            if parent_name and is_wanted and parent is not root[-1]:
                # Another element has started, so this one is complete and the rest is not needed.
                yield from parent
                return
            children = tree.take_children(parent, is_end)
            if is_wanted:
                yield from children
        if parent_name:
            del root[:-1]


def iter_descendants(chunks: Iterable[bytes], containers: Container[str]) -> Iterator[Element]:
    """Like ``iter_children``, but also look inside the elements whose tags are in ``containers``.

    A container is yielded after its children, and without them.
    """
    tree = _GrowingTree()

    def take_from(parent: Element, is_complete: bool) -> Iterator[Element]:
        for child in tree.take_children(parent, is_complete):
            if child.tag in containers:
                yield from take_from(child, True)
            yield child
        if len(parent) > 0 and parent[-1].tag in containers:
            yield from take_from(parent[-1], False)

    for root, is_end in tree.parse(chunks):
        yield from take_from(root, is_end)


def _refuse_doctype(*_: object) -> NoReturn:
    raise ValueError("A workbook's XML must not have a DOCTYPE.")


def read_relationships(archive: Archive, path: str) -> dict[str, Relationship]:
    """Return the links from the part at ``path``, by id. The path "" is the archive itself."""
    folder, name = posixpath.split(path)
    links_path = posixpath.join(folder, "_rels", f"{name}.rels")
    relationships = {}
    for link in iter_children(archive.read_chunks(links_path)):
        kind = link.attrib["Type"].rpartition("/")[2]
        target = posixpath.join(folder, link.attrib["Target"].replace("\\", "/"))
        target = _normalize_path(posixpath.normpath(target))
        relationships[link.attrib["Id"]] = Relationship(kind, target)
    return relationships
