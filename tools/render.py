"""Pictures of every sheet, through LibreOffice: python tools/render.py OUT_DIR BOOK.xlsx...

LibreOffice recalculates array formulas and lacks the CR_ functions, so it is given the stored values alone.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from xlcredit.xlsx.archive import pack, unpack
from xlcredit.xlsx.values_copy import values_copy


def render(book: Path, folder: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch, book.name)
        copy.write_bytes(pack(values_copy(unpack(book, book.read_bytes()), [book.name])))
        subprocess.run(["soffice", "--headless", "--convert-to", "pdf", "--outdir", folder, copy], check=True)
    subprocess.run(
        ["pdftoppm", "-r", "110", "-png", folder / f"{book.stem}.pdf", folder / book.stem], check=True
    )


if __name__ == "__main__":
    for argument in sys.argv[2:]:
        render(Path(argument), Path(sys.argv[1]))
