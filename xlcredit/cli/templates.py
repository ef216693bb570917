"""xlcredit templates"""

import argparse
from pathlib import Path

from xlcredit.templates import copies

HELP = "Copy the template workbooks. No file is overwritten."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR")


def run(options: argparse.Namespace) -> int:
    for line in copies.copy_templates(options.folder):
        print(line)
    return 0
