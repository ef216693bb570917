"""What a type checker makes of a user's program."""

import subprocess
import sys

from tools.write_stubs import STUB, stub

PROGRAM = """\
import numpy as np
import pandas as pd
import xlcredit
from xlcredit import CR_CONDITIONAL_PD, InputError

loans = pd.DataFrame({"EAD": [1.0, 2.0]})
var: float = xlcredit.CR_VASICEK_VAR([1, 2], np.array([0.01, 0.02]), lgd=0.45, obligor=["a", "b"])
xlcredit.CR_VASICEK_VAR(loans["EAD"], 0.01, 0.45, None, [0.99, 0.999]).sum()
xlcredit.CR_CDO_EL(0, 0.03, 5, 0.4, {"model": "copula"})
version: str = xlcredit.CR_VERSION() + xlcredit.__version__
xlcredit.CR_VASICEK_VAR(eadd=[1], pd=0.01, lgd=0.45)  # wrong
xlcredit.CR_VASICEK_VAR([1], 0.01)  # wrong
xlcredit.CR_VASICEC_VAR([1], 0.01, 0.45)  # wrong
text: str = CR_CONDITIONAL_PD(0.01, 0.2)  # wrong
"""


def test_the_stub_is_fresh():
    assert STUB.read_text("utf-8") == stub(), "Run: python -m tools.write_stubs"


def test_mypy_accepts_lists_arrays_and_columns_and_rejects_slips(tmp_path):
    (program := tmp_path / "program.py").write_text(PROGRAM)
    flags = ["--follow-imports=silent", f"--cache-dir={tmp_path / 'cache'}"]
    done = subprocess.run(
        [sys.executable, "-m", "mypy", *flags, program], capture_output=True, text=True, cwd=STUB.parents[1]
    )
    rejected = {
        int(line.split(".py:")[1].split(":")[0]) for line in done.stdout.splitlines() if ": error:" in line
    }
    assert rejected == {n for n, line in enumerate(PROGRAM.splitlines(), 1) if "wrong" in line}, done.stdout
