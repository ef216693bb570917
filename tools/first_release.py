"""The first release, out of git: a baseline for the benchmarks, and what the tests upgrade from."""

import io
import subprocess
import tarfile
from pathlib import Path

COMMIT = "87026d5"
PROJECT = Path(__file__).resolve().parents[1]


def unpack(folder: Path) -> None:
    archive = subprocess.run(["git", "archive", COMMIT], cwd=PROJECT, check=True, capture_output=True)
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
