"""Build the add-in from our sources, on pyopenvba's empty one."""

import tempfile
from importlib import metadata, resources
from pathlib import Path

from lxml import etree
from pyopenvba import ExcelFile
from pyopenvba.cfb import CFB
from pyopenvba.vba import compress, decompress

from smoothplan.install.use_as_menu import use_as_items
from smoothplan.version import VERSION
from smoothplan.xlsx.package import Package, links_part

MODULES = ("SmoothplanRibbon", "Launcher", "Functions", "Server", "Wizard")
_PROJECT, _RIBBON = "xl/vbaProject.bin", "customUI/customUI.xml"
_RIBBON_LINK = "http://schemas.microsoft.com/office/2007/relationships/ui/extensibility"


def source(name: str) -> str:
    return (resources.files("smoothplan.install") / "source" / name).read_text(encoding="ascii")


def build_addin() -> bytes:
    """The same versions always give the same bytes."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "smoothplan.xlam")
        with ExcelFile.create_new(path) as book:
            project = book.vba_project()
            project.delete_module("Module1")
            book.set_module("ThisWorkbook", _code(source("ThisWorkbook.cls")))
            for name in MODULES:
                project.add_module(name, _code(source(f"{name}.bas").partition("\n")[2]))
            book.save()
        package = Package(path.read_bytes())
    package.parts[_PROJECT] = _named(package.parts[_PROJECT])
    package.parts[_RIBBON] = source("ribbon.xml").replace("@USE AS@", use_as_items()).encode()
    links = package.edit(links_part(""))
    etree.SubElement(links, str(links[0].tag), Id="ribbon", Type=_RIBBON_LINK, Target=_RIBBON)
    for author in package.edit("docProps/core.xml").iter("{*}creator", "{*}lastModifiedBy"):
        author.text = "smoothplan"
    return package.to_bytes()


def _code(text: str) -> str:
    text = text.replace("@VERSION@", VERSION).replace("@XLWINGS@", metadata.version("xlwings"))
    return text.replace("\n", "\r\n")


def _named(project: bytes) -> bytes:
    """The two names are equally long, so no record of the project changes its size."""
    old, new = b"VBAProject", b"smoothplan"
    streams = CFB.from_bytes(project)
    streams.write_stream("PROJECT", streams.get_stream("PROJECT").replace(old, new))
    directory = decompress(streams.get_stream_in_storage("VBA", "dir"))
    streams.write_stream_in_storage("VBA", "dir", compress(directory.replace(old, new, 1)))
    return bytes(streams.to_bytes())
