"""Commit 87026d5: what users installed and saved with the first release."""

import subprocess

import pytest

from tools.first_release import COMMIT, unpack


def unpack_first_release(folder):
    try:
        unpack(folder)
    except subprocess.CalledProcessError:
        pytest.skip(f"this copy of the project lacks the history back to commit {COMMIT}")
    return folder
