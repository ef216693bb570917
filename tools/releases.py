"""Earlier releases, out of git: baselines for the benchmarks, and what the tests upgrade from."""

import io
import subprocess
import tarfile
from pathlib import Path

FIRST = "87026d5"  # 0.1.0
SECOND = "e37f998"  # 0.2.0
THIRD = "904a0b9"  # 0.3.0
FOURTH = "97ac0a3"  # 0.4.0
PROJECT = Path(__file__).resolve().parents[1]


def unpack(commit: str, folder: Path) -> None:
    archive = subprocess.run(["git", "archive", commit], cwd=PROJECT, check=True, capture_output=True)
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
