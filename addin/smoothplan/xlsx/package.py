"""An .xlsx file as its parts. A part that is not edited is written back byte for byte."""

import io
import itertools
import posixpath
import zipfile
import zlib
from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import unquote

from lxml import etree

from smoothplan.cells import limits
from smoothplan.errors import InputError

Element = etree._Element

MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_LINKS = "{http://schemas.openxmlformats.org/package/2006/relationships}"
_TYPES = "{http://schemas.openxmlformats.org/package/2006/content-types}"
_TYPES_PART = "[Content_Types].xml"
_LINKS_TYPE = "application/vnd.openxmlformats-package.relationships+xml"
_MOST_TAGS_IN_A_TREE = 1_500_000
_CHUNK = 1 << 16
_EFFORT = 2
"""Of compression. The usual 6 takes three times as long, to save a fifth."""

DAMAGED = (
    "This workbook is damaged and cannot be read. Open it in Excel, let Excel repair it, and save "
    "it again; or go back to an earlier copy."
)


class Link(NamedTuple):
    element: Element
    kind: str
    target: str


def links_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def _refuse_entities(data: bytes) -> None:
    """No spreadsheet program writes a document type, and entities can be declared only there."""
    if any("<!DOCTYPE".encode(code) in data for code in ("utf-8", "utf-16-le")):
        raise InputError(
            "This workbook's XML declares a document type or entities, which no spreadsheet "
            "program writes. Copy the input grids into a new workbook."
        )


def _unzipped(data: bytes) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = archive.infolist()
            limits.enforce("parts", len(entries))
            limits.enforce("megabytes, unpacked", sum(e.file_size for e in entries) / 1e6)
            # Reading no more than the declared size holds a lying header to the limit too.
            # Some Windows programs write backslashes.
            return {
                e.filename.replace("\\", "/"): archive.open(e).read(e.file_size + 1)
                for e in entries
            }
    except (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        NotImplementedError,
        RuntimeError,
        OSError,
    ):
        raise InputError(DAMAGED) from None


class Package:
    def __init__(self, data: bytes | dict[str, bytes]) -> None:
        self.parts = data if isinstance(data, dict) else _unzipped(data)
        self._spelling = {name.lower(): name for name in self.parts}
        self._trees: dict[str, Element] = {}
        self._edited: set[str] = set()

    @classmethod
    def empty(cls) -> "Package":
        links = f'<Default Extension="rels" ContentType="{_LINKS_TYPE}"/>'
        others = '<Default Extension="xml" ContentType="application/xml"/>'
        return cls({_TYPES_PART: f'<Types xmlns="{_TYPES[1:-1]}">{links}{others}</Types>'.encode()})

    def refuse_entities(self) -> None:
        """Before the whole file goes to another library's parser."""
        for name, data in self.parts.items():
            if name.endswith((".xml", ".rels")):
                _refuse_entities(data)

    def checked(self, part: str) -> bytes:
        """A part that is about to be parsed."""
        if part not in self.parts:
            raise InputError(DAMAGED)
        data = self.parts[part]
        _refuse_entities(data)
        limits.enforce("XML tags in one part", data.count(b"<"))
        return data

    def read(self, part: str) -> Element:
        if part not in self._trees:
            data = self.checked(part)
            limits.enforce("XML tags in one part", data.count(b"<"), _MOST_TAGS_IN_A_TREE)
            parser = etree.XMLParser(resolve_entities=False, no_network=True)
            self._trees[part] = etree.fromstring(data, parser)
        return self._trees[part]

    def edit(self, part: str) -> Element:
        self._edited.add(part)
        return self.read(part)

    def stream(self, part: str, tags: tuple[str, ...]) -> Iterator[Element]:
        """These elements of a part that may be large. Each is dropped once it has been used."""
        data, held = self.checked(part), 0
        parser = etree.XMLPullParser(tag=[f"{{*}}{tag}" for tag in tags], resolve_entities=False)
        for start in range(0, len(data), _CHUNK):
            held += data.count(b"<", start, start + _CHUNK)
            limits.enforce("XML tags in one row", held, _MOST_TAGS_IN_A_TREE)
            parser.feed(data[start : start + _CHUNK])
            for _, element in parser.read_events():
                assert isinstance(element, Element)
                yield element
                held, parent = 0, element.getparent()
                element.clear()
                while parent is not None and element.getprevious() is not None:
                    del parent[0]
        parser.close()

    def links(self, part: str) -> list[Link]:
        if links_part(part) not in self.parts:
            return []
        found = []
        for element in self.read(links_part(part)).iter(f"{_LINKS}Relationship"):
            path = posixpath.join("/" + posixpath.dirname(part), unquote(element.get("Target", "")))
            target = posixpath.normpath(path).lstrip("/")
            kind = element.get("Type", "").rpartition("/")[2]
            found.append(Link(element, kind, self._spelling.get(target.lower(), target)))
        return found

    def linked(self, part: str, kind: str) -> str | None:
        found = (link.target for link in self.links(part) if link.kind == kind)
        return next((target for target in found if target in self.parts), None)

    def link(self, part: str, kind: str, target: str) -> str:
        """Add a relationship and return its id."""
        name = links_part(part)
        if name not in self.parts:
            self.parts[name] = f'<Relationships xmlns="{_LINKS[1:-1]}"/>'.encode()
            if all(e.get("Extension", "").lower() != "rels" for e in self.read(_TYPES_PART)):
                self._type(name, _LINKS_TYPE)
        root = self.edit(name)
        taken = {element.get("Id") for element in root}
        new = next(f"rId{n}" for n in itertools.count(1) if f"rId{n}" not in taken)
        etree.SubElement(
            root,
            f"{_LINKS}Relationship",
            Id=new,
            Type=f"{RELATION}/{kind}",
            Target=relative(part, target),
        )
        return new

    def add(self, like: str, text: str, kind: str) -> str:
        """Add a part under the first free name like this one. ``kind`` ends its content type."""
        stem = like.removesuffix(".xml").rstrip("0123456789")
        numbered = (f"{stem}{n}.xml" for n in itertools.count(1))
        name = next(n for n in itertools.chain([like], numbered) if n.lower() not in self._spelling)
        self.parts[name], self._spelling[name.lower()] = text.encode(), name
        self._type(name, f"application/vnd.openxmlformats-officedocument.{kind}+xml")
        return name

    def remove(self, part: str) -> None:
        for name in (part, links_part(part)):
            self.parts.pop(name, None)
            self._trees.pop(name, None)
            self._spelling.pop(name.lower(), None)
            self._edited.discard(name)
            self._untype(name)

    def _type(self, part: str, content_type: str) -> None:
        self._untype(part)
        root = self.edit(_TYPES_PART)
        etree.SubElement(root, f"{_TYPES}Override", PartName=f"/{part}", ContentType=content_type)

    def _untype(self, part: str) -> None:
        root = self.edit(_TYPES_PART)
        for element in [e for e in root if e.get("PartName", "").lower() == f"/{part.lower()}"]:
            root.remove(element)

    def to_bytes(self, stamp: tuple[int, int, int, int, int, int] = (1980, 1, 1, 0, 0, 0)) -> bytes:
        out = io.BytesIO()
        with zipfile.ZipFile(out, "w") as archive:
            for name, data in self.parts.items():
                if name in self._edited:
                    data = etree.tostring(
                        self._trees[name].getroottree(),
                        xml_declaration=True,
                        encoding="UTF-8",
                        standalone=True,
                    )
                archive.writestr(zipfile.ZipInfo(name, stamp), data, zipfile.ZIP_DEFLATED, _EFFORT)
        return out.getvalue()


def relative(part: str, target: str) -> str:
    return posixpath.relpath(f"/{target}", "/" + posixpath.dirname(part))


def child(parent: Element, tag: str, order: str) -> Element:
    """Find this child, or create it at its place in the schema's ``order``."""
    found = parent.find(MAIN + tag)
    if found is None:
        found = etree.SubElement(parent, MAIN + tag)
        names = order.split()
        later = {MAIN + name for name in names[names.index(tag) + 1 :]}
        if (follower := next((e for e in parent if e.tag in later), None)) is not None:
            follower.addprevious(found)
    return found
