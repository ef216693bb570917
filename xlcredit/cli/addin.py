"""xlcredit addin"""

import argparse
import hashlib
from pathlib import Path

from xlcredit.files import UserError, read_bytes, write_whole
from xlcredit.version import VERSION

HELP = "Build the add-in as one file for every PC, ready to be signed."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-o", "--output", type=Path, default="xlcredit.xlam", metavar="FILE")


def run(options: argparse.Namespace) -> int:
    from xlcredit.excel.addin import building

    if options.output.is_file() and b"vbaProjectSignature" in read_bytes(options.output):
        raise UserError(f"{options.output} is signed, and would lose its signature. Give -o another name.")
    data = building.build()
    write_whole(options.output, data)
    print(f"Built xlcredit {VERSION} as {options.output}\nSHA-256: {hashlib.sha256(data).hexdigest()}")
    return 0
