"""How many changes to the rules of credit do their tests notice? `python -m tools.mutate [FILE ...]`

It runs mutmut on a copy of the project in .mutation/, with the tests worked by hand and no stored workbook.
A second run tries only what has changed. It needs the extra `mutation`, and Linux or macOS.
"""

import ast
import json
import os
import subprocess
import sys
from collections import Counter
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[1]
COPY = PROJECT / ".mutation"
PACKAGES = ("xlcredit/models/loan_book", "xlcredit/models/provisions", "xlcredit/book/steps")
TESTS = ("tests/models/loan_book", "tests/models/provisions", "tests/book")
LEAST_KILLED = 0.9
_SURVIVED = (0, 33)  # the tests passed, or none reaches the mutant
_SETTINGS = f"""
[tool.mutmut]
source_paths = ["xlcredit"]
only_mutate = {json.dumps([f"{package}/*" for package in PACKAGES])}
pytest_add_cli_args_test_selection = {json.dumps(TESTS)}
pytest_add_cli_args = ["-p", "no:cacheprovider", "--tb=no", "--assert=plain"]
use_git_change_detection = false
timeout_multiplier = 4.0
"""


def without_decorators(source: str) -> str:
    """mutmut passes over a decorated method, and many rules are cached properties. They are wrapped below."""
    tree = ast.parse(source)
    for owner in (node for node in tree.body if isinstance(node, ast.ClassDef)):
        for method in [node for node in owner.body if isinstance(node, ast.FunctionDef)]:
            for decorator in map(ast.unparse, method.decorator_list):
                if decorator in ("property", "cached_property"):
                    method.decorator_list = []
                    owner.body += ast.parse(f"{method.name} = {decorator}({method.name})").body
    return ast.unparse(tree)


def copy_project() -> None:
    """A file that has not changed is left alone, so that mutmut keeps its results."""
    for path in (
        *(PROJECT / "xlcredit").rglob("*"),
        *(PROJECT / "tests").rglob("*"),
        PROJECT / "pyproject.toml",
    ):
        name = path.relative_to(PROJECT)
        if path.is_dir() or "__pycache__" in name.parts:
            continue
        data = path.read_bytes() + (_SETTINGS.encode() if path.name == "pyproject.toml" else b"")
        if name.parent.as_posix() in PACKAGES and path.suffix == ".py":
            data = without_decorators(data.decode()).encode()
        if not (COPY / name).is_file() or (COPY / name).read_bytes() != data:
            (COPY / name).parent.mkdir(parents=True, exist_ok=True)
            (COPY / name).write_bytes(data)


def main(files: list[str]) -> int:
    copy_project()
    patterns = [name.removesuffix(".py").replace("/", ".") + ".*" for name in files]
    command = [sys.executable, "-m", "mutmut", "run", *patterns]
    subprocess.run(command, cwd=COPY, check=True, env=os.environ | {"OPENBLAS_NUM_THREADS": "1"})
    tried: Counter[str] = Counter()
    killed: Counter[str] = Counter()
    for name in files or [
        f"{package}/{path.name}" for package in PACKAGES for path in (PROJECT / package).glob("*.py")
    ]:
        codes = json.loads((COPY / "mutants" / f"{name}.meta").read_text())["exit_code_by_key"].values()
        for key in (name, "All"):
            tried[key] += len(codes)
            killed[key] += sum(code is not None and code not in _SURVIVED for code in codes)
    for name in sorted(+tried, reverse=True):
        print(f"{killed[name] / tried[name]:6.1%} of {tried[name]:5,}  {name}")
    print(f"In {COPY.name}/, `mutmut results` lists the survivors, and `mutmut show NAME` shows one.")
    return int(killed["All"] < LEAST_KILLED * tried["All"])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
