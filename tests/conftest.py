import os

# One thread each, or the parallel test processes fight over the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Tests start many Pythons, each of which would compile the package again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
# Or glibc hands each large array back to the system, and the next one pays for its pages again.
os.environ.setdefault("MALLOC_MMAP_THRESHOLD_", str(2**25))
os.environ.setdefault("MALLOC_TRIM_THRESHOLD_", str(2**28))

import gc
import json

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
gc.set_threshold(200_000)  # the usual 700 spends a tenth of the run on looking for cycles


@pytest.fixture
def xlcredit(capsys, tmp_path, monkeypatch):
    """Runs the command in an empty folder. Gives its exit code, its output and its messages."""
    from xlcredit.cli import main  # not above, where the process that only hands out tests would wait for it

    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        code = main([str(argument) for argument in arguments])
        return code, *capsys.readouterr()

    return run


@pytest.fixture
def on_table(xlcredit):
    """A formula's result on a table file, or the command's message where it refuses the file."""

    def run(formula, path, *flags):
        code, output, messages = xlcredit("eval", formula, "--table", path, "--json", *flags)
        return messages if code == 2 else json.loads(output)

    return run
