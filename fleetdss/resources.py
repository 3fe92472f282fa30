"""Finds the folders that ship beside the code."""

from pathlib import Path
from typing import Literal


def resource_folder(name: Literal["samples", "vba_bridge", "workbook_templates"]) -> Path:
    """A wheel holds these inside the package; a checkout holds them at its top level."""
    package = Path(__file__).resolve().parent
    bundled = package / "bundled" / name
    return bundled if bundled.is_dir() else package.parent / name
