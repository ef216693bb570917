"""xlcredit doctor"""

import argparse

HELP = "Check each link from Excel to Python, and name the remedy."


def run(options: argparse.Namespace) -> int:
    from xlcredit.excel.setup import doctor

    healthy = True
    for finding in doctor.examine():
        print(finding, flush=True)
        healthy &= not finding.failed
    return int(not healthy)
