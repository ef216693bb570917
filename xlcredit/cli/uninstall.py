"""xlcredit uninstall"""

import argparse

from xlcredit.excel.setup import installer

HELP = "Remove what install added."


def run(options: argparse.Namespace) -> int:
    print(installer.uninstall())
    return 0
