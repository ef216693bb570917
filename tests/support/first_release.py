"""Commit 87026d5: what users installed and saved with the first release."""

import io
import subprocess
import tarfile
from pathlib import Path

import pytest

PROJECT = Path(__file__).resolve().parents[2]


def unpack_first_release(folder):
    done = subprocess.run(["git", "archive", "87026d5"], cwd=PROJECT, capture_output=True)
    if done.returncode:
        pytest.skip("this copy of the project lacks the history back to commit 87026d5")
    with tarfile.open(fileobj=io.BytesIO(done.stdout)) as files:
        files.extractall(folder, filter="data")
    return folder
