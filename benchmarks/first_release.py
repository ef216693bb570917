"""Commit 87026d5, the first release, as a baseline that runs on this machine."""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
from functools import cache
from pathlib import Path

COMMIT = "87026d5"
PROJECT = Path(__file__).resolve().parents[1]


@cache
def _unpacked() -> tempfile.TemporaryDirectory[str]:
    folder = tempfile.TemporaryDirectory()
    archive = subprocess.run(["git", "archive", COMMIT], cwd=PROJECT, check=True, capture_output=True)
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder.name, filter="data")
    return folder


def folder() -> Path:
    return Path(_unpacked().name)


def python(source: Path, *arguments: object) -> str:
    """What Python prints, with the package in `source` ahead of the installed one."""
    command = [sys.executable, "-P", *map(str, arguments)]
    environment = {**os.environ, "PYTHONPATH": str(source)}
    return subprocess.run(command, env=environment, check=True, capture_output=True, text=True).stdout
