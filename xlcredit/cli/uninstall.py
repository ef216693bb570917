"""xlcredit uninstall"""

import argparse

HELP = "Remove what install added."


def run(options: argparse.Namespace) -> int:
    from xlcredit.excel.setup import installer

    print(installer.uninstall())
    return 0
