"""Ctrl+C while the command still loads."""

import os
import subprocess
import sys

import pytest


@pytest.mark.parametrize(
    ("started_as", "is_quiet"), [(["-m", "xlcredit", "--version"], True), (["-c", "import xlcredit"], False)]
)
def test_only_the_command_ends_without_a_traceback(tmp_path, started_as, is_quiet):
    (tmp_path / "numpy.py").write_text("raise KeyboardInterrupt")
    path = os.pathsep.join([str(tmp_path), os.environ.get("PYTHONPATH", "")])
    done = subprocess.run(
        [sys.executable, *started_as], env=os.environ | {"PYTHONPATH": path}, capture_output=True
    )
    assert done.returncode != 0 and (done.stderr == b"") == is_quiet
