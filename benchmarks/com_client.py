"""Runs on Windows Python: prints the seconds per call of one of our functions, and of an empty one."""

import json
import time

import xlwings

from xlcredit.excel.link import JOBS_MODULE, connect
from xlcredit.excel.setup.installer import current_link

CALLS = 200


@xlwings.func
def empty(pd: float, rho: float) -> float:
    return 0.0


if __name__ == "__main__":
    server = connect(current_link())
    server.Exec(f"import os, sys; sys.path.append(os.path.dirname({__file__!r}))")
    sides = [(JOBS_MODULE, "CR_CONDITIONAL_PD"), ("com_client", "empty")]
    best = [float("inf")] * len(sides)
    for _ in range(15):
        for side, (module, name) in enumerate(sides):
            start = time.perf_counter()
            for call in range(CALLS):
                result = server.CallUDF(module, name, [0.01 + call * 1e-5, 0.2], None, None)
            best[side] = min(best[side], (time.perf_counter() - start) / CALLS)
            assert "Error" not in str(result), result
    print(json.dumps(best))
