"""The folder that holds xlcredit's Python and packages: making one, and replacing one without risk."""

import os
import runpy
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

HERE = Path(__file__).resolve().parent
PROJECT = HERE.parent
BUNDLED_PYTHON = HERE / "python"  # only in the zip that brings its own
WINDOWS = sys.platform == "win32"


def run(*command: object, remedy: str = "") -> None:
    if subprocess.call([str(part) for part in command]):
        sys.exit(f"\nxlcredit: stopped. {remedy}")


def is_embedded(folder: Path) -> bool:
    return any(folder.glob("python3*._pth"))


def is_environment(folder: Path) -> bool:
    return (folder / "pyvenv.cfg").is_file() or (is_embedded(folder) and (folder / "xlcredit.txt").is_file())


def python_in(environment: Path) -> Path:
    if is_embedded(environment):
        return environment / "python.exe"
    return environment / ("Scripts/python.exe" if WINDOWS else "bin/python")


def _is_working_venv(folder: Path) -> bool:
    python = python_in(folder)
    if is_embedded(folder) or not python.exists():
        return False
    return not subprocess.run([python, "-m", "pip", "-V"], capture_output=True).returncode


def make(folder: Path, like: Path) -> None:
    """A working venv `like` is copied, so that an upgrade fetches only what is new."""
    if BUNDLED_PYTHON.is_dir():
        shutil.copytree(BUNDLED_PYTHON, folder, dirs_exist_ok=True)
    elif not _is_working_venv(like):
        print(f"Making an environment in {like}", flush=True)
        remedy = (
            "This Python cannot make an environment. Install a full one from python.org, for your user only."
        )
        run(sys.executable, "-m", "venv", "--clear", folder, remedy=remedy)
    elif folder != like:
        shutil.copytree(like, folder, symlinks=True)


class Packages:
    """xlcredit and what it needs, from the internet or from a folder of wheels."""

    def __init__(self, wheels: Path | None) -> None:
        self.wheels = wheels
        self.package = PROJECT
        self.flags: list[object] = ["--quiet", "--disable-pip-version-check", "--no-warn-script-location"]
        self.flags += ["--only-binary=numpy,scipy,pandas,lxml,formualizer,python-calamine"]  # no compiler
        self.remedy = (
            "Packages could not be fetched. Without internet, use --wheels (see docs/installation.md)."
        )
        if wheels:
            if not wheels.is_dir():
                sys.exit(f"xlcredit: there is no folder {wheels}.")
            self.flags += ["--no-index", "--find-links", wheels.resolve().as_uri()]
            self.remedy = (
                f"{wheels} lacks a package for Python {sys.version.split()[0]}; the lines above name it."
            )
            self.package = next(wheels.glob(f"xlcredit-{_version()}-*.whl"), PROJECT)

    def pip_install(self, environment: Path, *arguments: object) -> None:
        pip: list[object] = ["-m", "pip"]
        if is_embedded(environment):  # it has no pip, which can run from its wheel
            pip = [next((HERE / "wheels").glob("pip-*.whl")) / "pip"]
        run(python_in(environment), *pip, "install", *self.flags, *arguments, remedy=self.remedy)

    def install_ours_again(self, environment: Path) -> None:
        self.pip_install(environment, "--force-reinstall", "--no-deps", self.package)

    def install(self, environment: Path) -> None:
        print("Installing packages. This takes a few minutes.", flush=True)
        if self.package != PROJECT and not is_embedded(environment):
            self.install_ours_again(environment)  # pip would keep an older build of the same version
        self.pip_install(environment, "--upgrade", self.package)


def _version() -> str:
    return (
        "*"
        if BUNDLED_PYTHON.is_dir()
        else runpy.run_path(str(PROJECT / "xlcredit" / "version.py"))["VERSION"]
    )


def beside(environment: Path, state: str) -> Path:
    return environment.with_name(f"{environment.name}.xlcredit-{state}")


def clear_leftovers(environment: Path) -> None:
    """Of a run that was cut off."""
    if beside(environment, "old").is_dir() and not environment.exists():
        beside(environment, "old").rename(environment)
    for state in ("new", "old"):
        shutil.rmtree(beside(environment, state), ignore_errors=True)


@contextmanager
def replacing(environment: Path, new: Path) -> Iterator[None]:
    """`new` takes the environment's place. If the block fails, the old one comes back."""
    old = beside(environment, "old")
    try:
        os.rename(environment, old)
    except OSError as error:
        sys.exit(
            f"xlcredit: {environment} is in use ({error.strerror}). Close what runs from it, and try again."
        )
    try:
        os.rename(new, environment)
        yield
    except BaseException:
        if environment.exists():
            os.rename(environment, new)
        os.rename(old, environment)
        raise
