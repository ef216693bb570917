"""Prints the sheets of a workbook in any format, given on standard input, for `marshal` to read.

It runs as a process of its own. calamine lays out each sheet as a full rectangle, and a stray cell in a far
corner makes it end the process for lack of memory, which no handler can catch.
"""

import gc
import io
import marshal
import sys

TOO_LARGE = 3


def main(most_cells: int, skipped: list[str]) -> int:
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = {}
    for name in (name for name in book.sheet_names if name not in skipped):
        sheet = book.get_sheet_by_name(name)
        if sheet.end and (sheet.end[0] + 1) * (sheet.end[1] + 1) > most_cells:
            return TOO_LARGE
        rows = sheet.to_python(skip_empty_area=False) if sheet.end else []
        sheets[name] = [[cell if type(cell) is float else _plain(cell) for cell in row] for row in rows]
    sys.stdout.buffer.write(marshal.dumps(sheets, 2))  # that version looks for no shared values
    return 0


def _plain(cell: object) -> object:
    if type(cell) is str or type(cell) is bool:
        return None if cell == "" else cell
    return float(cell) if type(cell) is int else str(cell).removesuffix(" 00:00:00")


if __name__ == "__main__":
    gc.disable()  # it would look through millions of rows for cycles, again and again
    sys.exit(main(int(sys.argv[1]), sys.argv[2:]))
