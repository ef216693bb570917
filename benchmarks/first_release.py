"""Commit 87026d5, the first release, as a baseline that runs on this machine."""

import os
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path

from tools.first_release import unpack


@cache
def _unpacked() -> tempfile.TemporaryDirectory[str]:
    folder = tempfile.TemporaryDirectory()
    unpack(Path(folder.name))
    return folder


def folder() -> Path:
    return Path(_unpacked().name)


def python(source: Path, *arguments: object) -> str:
    """What Python prints, with the package in `source` ahead of the installed one."""
    command = [sys.executable, "-P", *map(str, arguments)]
    environment = {**os.environ, "PYTHONPATH": str(source)}
    return subprocess.run(command, env=environment, check=True, capture_output=True, text=True).stdout
