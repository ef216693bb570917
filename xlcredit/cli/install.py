"""xlcredit install"""

import argparse

HELP = "Build the add-in and register it with Excel for Windows."


def run(options: argparse.Namespace) -> int:
    from xlcredit.excel.setup import installer

    print(installer.install())
    return 0
