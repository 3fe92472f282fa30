"""Builds VBA projects from the text in `vba_bridge`. The same sources always give the same bytes."""

import tempfile
from collections.abc import Mapping
from functools import cache
from pathlib import Path

from fleetdss.resources import resource_folder


def sources(folder: str) -> dict[str, str]:
    """The modules in one folder of `vba_bridge`, by file name."""
    paths = sorted((resource_folder("vba_bridge") / folder).glob("*.bas"))
    return {path.name: path.read_text(encoding="ascii") for path in paths}


def vba_project(modules: Mapping[str, str]) -> bytes:
    """A `vbaProject.bin` that holds these modules."""
    from pyopenvba import ExcelFile, VBAModuleKind

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "project.xlsm"
        with ExcelFile.create_new(path) as book:
            project = book.vba_project()
            project.delete_module("Module1")
            for file, source in modules.items():
                kind = VBAModuleKind.other if file.endswith(".cls") else VBAModuleKind.standard
                project.add_module(Path(file).stem, source.replace("\n", "\r\n"), kind=kind)
            book.save()
        with ExcelFile(path) as book:
            return book.vba_project_bytes()


@cache
def workbook_project() -> bytes:
    """The VBA of every macro-enabled workbook that we create: its buttons' macros and the cell functions."""
    return vba_project(sources("workbook"))
