"""Renders a workbook through LibreOffice, one picture a printed page: python -m tests.support.render BOOK OUTDIR"""

import argparse
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

needs_libreoffice = pytest.mark.skipif(
    not shutil.which("soffice") and not os.environ.get("CI"), reason="LibreOffice is not installed"
)


def convert(workbook: Path, extension: str, out_dir: Path) -> Path:
    """Has LibreOffice open the workbook and save it in another format, with a profile of its own."""
    with tempfile.TemporaryDirectory() as scratch:
        copy = shutil.copyfile(workbook, Path(scratch, workbook.name))  # leaves no lock file beside the original
        profile = f"-env:UserInstallation={Path(scratch, 'profile').as_uri()}"
        command = ["soffice", profile, "--headless", "--convert-to", extension, "--outdir", str(out_dir), str(copy)]
        finished = subprocess.run(command, check=True, capture_output=True, timeout=600)
    converted = out_dir / f"{workbook.stem}.{extension}"
    assert converted.exists(), f"LibreOffice could not convert {workbook.name}: {finished.stderr!r}"
    return converted


def render_png(workbook: Path, out_dir: Path, *, dpi: int = 80, max_pages: int = 60) -> list[Path]:
    """The pages in order, as <workbook>-<page>.png. Each page's footer names its sheet."""
    out_dir.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        pdf = convert(workbook, "pdf", Path(scratch))
        command = ["pdftoppm", "-png", "-r", str(dpi), "-l", str(max_pages), str(pdf), str(pdf.with_suffix(""))]
        subprocess.run(command, check=True, timeout=600)
        return [Path(shutil.move(page, out_dir / page.name)) for page in sorted(Path(scratch).glob("*.png"))]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workbook", type=Path)
    parser.add_argument("out_dir", type=Path)
    parser.add_argument("--dpi", type=int, default=80)
    parser.add_argument("--max-pages", type=int, default=60)
    arguments = parser.parse_args()
    print(
        *render_png(arguments.workbook, arguments.out_dir, dpi=arguments.dpi, max_pages=arguments.max_pages), sep="\n"
    )
