"""xlcredit install"""

import argparse

from xlcredit.excel.setup import installer

HELP = "Build the add-in and register it with Excel for Windows."


def run(options: argparse.Namespace) -> int:
    print(installer.install())
    return 0
