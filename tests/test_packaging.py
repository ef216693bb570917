"""The package works from a wheel and from a git URL, away from the checkout."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

PROJECT = Path(__file__).resolve().parents[1]
_QUICKLY = ("--no-deps", "--no-build-isolation", "--disable-pip-version-check")


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_has_its_templates_and_add_in_source(tmp_path, source):
    pip = [sys.executable, "-m", "pip"]
    if source == "wheel":
        run(*pip, "wheel", *_QUICKLY, "-w", tmp_path, PROJECT)
        package = next(tmp_path.glob("*.whl"))
    elif (PROJECT / ".git").exists() and shutil.which("git"):
        package = f"git+{PROJECT.as_uri()}"
    else:
        pytest.skip("this is not a git checkout")
    run(*pip, "install", *_QUICKLY, "--no-compile", "--target", site := tmp_path / "site", package)
    away = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    assert str(site) in run(sys.executable, "-c", "import xlcredit; print(xlcredit.__file__)", **away)
    run(sys.executable, "-m", "xlcredit", "templates", "copies", **away)
    assert "True VaR" in run(sys.executable, "-m", "xlcredit", "calc", "copies/loan-book.xlsx", **away)
    assert (site / "xlcredit/excel/vba/Calls.bas").is_file()
    if source == "wheel":
        assert (site / "xlcredit/py.typed").is_file() and (site / "xlcredit/__init__.pyi").is_file()
