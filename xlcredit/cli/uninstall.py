"""xlcredit uninstall"""

import argparse

HELP = "Remove what install added."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--all-users",
        action="store_true",
        help="only remove the machine's registry values, as an administrator",
    )


def run(options: argparse.Namespace) -> int:
    from xlcredit.excel.setup import installer

    print(installer.uninstall_for_machine() if options.all_users else installer.uninstall())
    return 0
