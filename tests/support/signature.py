"""An add-in that has the part in which Excel keeps a signature. The signature itself is made up."""

from pathlib import Path

from xlcredit.xlsx.archive import pack, unpack


def with_signature(addin):
    return pack(unpack(Path(), addin) | {"xl/vbaProjectSignature.bin": b"made up"})
