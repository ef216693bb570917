"""Files that cannot be read get a plain message, and a failed write loses nothing."""

import os
from pathlib import Path

import pytest

from xlcredit import files
from xlcredit.templates.copies import built_folder
from xlcredit.xlsx.archive import pack, unpack

GOOD = (built_folder() / "secured-loan.xlsx").read_bytes()
COMPOUND = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(504)
FAULTS = {
    "protected by a password. In": COMPOUND + "EncryptedPackage".encode("utf-16-le"),
    "old .xls format": COMPOUND,
    "cut short": GOOD[: len(GOOD) // 2],
    "is empty": b"",
    "not a workbook": b"<html>",
    "not in the .xlsx format": pack({"content.xml": b""}),
    "is damaged": pack(unpack(Path(), GOOD) | {"xl/workbook.xml": b"<workbook"}),
}


@pytest.mark.parametrize("command", [["calc"], ["report"], ["eval", "=1", "--table"]])
@pytest.mark.parametrize("words", FAULTS)
def test_an_unreadable_workbook(xlcredit, command, words):
    Path("book.xlsx").write_bytes(FAULTS[words])
    code, _, message = xlcredit(*command, "book.xlsx")
    assert code == 2 and words in message


def test_a_missing_or_locked_file(xlcredit, monkeypatch):
    assert "does not exist" in xlcredit("calc", "book.xlsx")[2]
    Path("book.xlsx").write_bytes(GOOD)

    def locked(path):
        raise PermissionError

    monkeypatch.setattr(Path, "read_bytes", locked)
    assert "If it is open in Excel, close it" in xlcredit("calc", "book.xlsx")[2]


@pytest.mark.parametrize(
    ("step", "fault", "raised"),
    [
        ("fsync", KeyboardInterrupt(), KeyboardInterrupt),
        ("fsync", OSError(28, "No space left"), files.UserError),
        ("replace", PermissionError(), files.UserError),
    ],
)
def test_an_interrupted_write_leaves_the_old_file(tmp_path, monkeypatch, step, fault, raised):
    def fail(*_):
        raise fault

    (target := tmp_path / "old.xlsx").write_bytes(b"old")
    monkeypatch.setattr(os, step, fail)
    with pytest.raises(raised):
        files.write_whole(target, b"new")
    assert target.read_bytes() == b"old" and list(tmp_path.iterdir()) == [target]
