"""Formats other than CSV and .xlsx, and the limit on what they unpack to."""

import gzip
import struct
from pathlib import Path

import pytest
import xlwt

from xlcredit.tables import delimited
from xlcredit.xlsx import archive
from xlcredit.xlsx.archive import pack

ROWS = [["Name", "EAD", "PD"], ["Müller", 100.0, 0.01], ["Acme", 250.0, 0.02]]
EXPECTED_LOSS = "=SUMPRODUCT(loans[EAD],loans[PD])"


def as_gzip(path):
    path.write_bytes(gzip.compress("\n".join(",".join(map(str, row)) for row in ROWS).encode()))


def as_xls(path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Loans")
    for r, row in enumerate(ROWS):
        for c, value in enumerate(row):
            sheet.write(r, c, value)
    book.save(path)


def as_ods(path):
    def cell(value):
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    rows = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in ROWS)
    content = f'<office:spreadsheet><table:table table:name="Loans">{rows}</table:table></office:spreadsheet>'
    parts = {"mimetype": b"application/vnd.oasis.opendocument.spreadsheet", "META-INF/manifest.xml": b"<a/>"}
    path.write_bytes(pack(parts | {"content.xml": content.encode()}))


def as_xlsb(path):
    """The few records of [MS-XLSB] that hold a sheet of values."""

    def record(kind, body=b""):
        return (
            (bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7]))
            + bytes([len(body)])
            + body
        )

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    sheet = record(129) + record(148, struct.pack("<4I", 0, 2, 0, 2)) + record(145)
    for r, row in enumerate(ROWS):
        sheet += record(0, struct.pack("<I", r) + bytes(13))
        for c, value in enumerate(row):
            kind, body = (6, text(value)) if isinstance(value, str) else (5, struct.pack("<d", value))
            sheet += record(kind, struct.pack("<II", c, 0) + body)
    listed = record(156, struct.pack("<II", 0, 1) + text("rId1") + text("Loans"))
    relation = b'<Relationships><Relationship Id="rId1" Target="worksheets/sheet1.bin"/></Relationships>'
    parts = {
        "xl/workbook.bin": record(131) + record(143) + listed + record(144) + record(157, bytes(26)),
        "xl/_rels/workbook.bin.rels": relation,
        "xl/worksheets/sheet1.bin": sheet + record(146) + record(130),
    }
    path.write_bytes(pack(parts))


WRITERS = {"loans.csv.gz": as_gzip, "loans.xls": as_xls, "loans.ods": as_ods, "loans.xlsb": as_xlsb}


@pytest.mark.parametrize("name", WRITERS)
def test_each_format_is_read(on_table, name):
    WRITERS[name](Path(name))
    assert on_table(EXPECTED_LOSS, name) == pytest.approx(6)
    assert on_table("=loans[Name]", name) == [["Müller"], ["Acme"]]


@pytest.mark.parametrize("name", ["loans.csv.gz", "loans.ods", "loans.xlsb"])
def test_the_limit_on_unpacked_size_holds(on_table, monkeypatch, name):
    WRITERS[name](Path(name))
    for module in (archive, delimited):
        monkeypatch.setattr(module, "MOST_BYTES", 20)
    assert "limit" in on_table(EXPECTED_LOSS, name)


@pytest.mark.parametrize("name", WRITERS)
def test_a_file_that_is_cut_short_is_refused(on_table, name):
    WRITERS[name](Path(name))
    Path(name).write_bytes(Path(name).read_bytes()[:40])
    assert "damaged" in on_table(EXPECTED_LOSS, name) or "old .xls" in on_table(EXPECTED_LOSS, name)
