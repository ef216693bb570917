"""xlcredit install"""

import argparse
from pathlib import Path

HELP = "Build the add-in and register it with Excel for Windows."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--addin", type=Path, metavar="FILE", help="a signed copy, which is installed unchanged"
    )
    parser.add_argument(
        "--all-users",
        action="store_true",
        help="only name this Python for the whole machine, as an administrator",
    )


def run(options: argparse.Namespace) -> int:
    from xlcredit.excel.setup import installer

    print(installer.install_for_machine() if options.all_users else installer.install(options.addin))
    return 0
