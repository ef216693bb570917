"""Small invented loan files, each for a kind of fault, and what the report must make of each."""

import csv
import re
import shlex
from pathlib import Path

import pytest

from xlcredit.report import saving

FOLDER = Path(__file__).parents[1] / "cases" / "loan-files"
RUNS = [
    run
    for path in sorted(FOLDER.glob("expected*.csv"))
    for run in csv.DictReader(path.read_text("utf-8").splitlines())
]
_WRITTEN = RUNS[::4]  # writing takes far longer than reading


@pytest.mark.parametrize("run", RUNS, ids=lambda run: f"{run['file']} {run['flags']}".strip())
def test_the_report_is_about_the_book_that_the_file_describes(xlcredit, tmp_path, monkeypatch, run):
    monkeypatch.chdir(FOLDER)
    previous = []
    for number, earlier in enumerate(filter(None, (run.get("earlier") or "").split(";"))):
        assert xlcredit("report", *shlex.split(earlier), *previous, "-o", tmp_path / f"{number}.xlsx")[0] == 0
        previous = ["--previous", tmp_path / f"{number}.xlsx"]
    if run not in _WRITTEN:
        monkeypatch.setattr(saving, "save", lambda *arguments: None)
    flags = [*shlex.split(run["flags"]), *previous]
    code, output, messages = xlcredit("report", run["file"], *flags, "-o", tmp_path / "report.xlsx")
    said = output + messages
    assert code == (0 if run["exposure"] else 2), said
    figures = dict(pair.split("=") for pair in (run.get("figures") or "").split(";") if pair)
    if code == 0:
        for label, value in (
            figures | {"Exposure": run["exposure"], "Expected loss": run["expected loss"]}
        ).items():
            printed = re.search(rf"^{label.strip()} +(\S+)$", output, re.MULTILINE)[1].replace(",", "")
            value, _, within = value.partition("±")
            tolerance = {"abs": float(within)} if within else {"rel": 5e-4 if "True" in label else 1e-6}
            assert float(printed) == pytest.approx(float(value), **tolerance), label
    assert re.search(run["must say"], said, re.DOTALL), said
    assert not (run["must not say"] and re.search(run["must not say"], said)), said
