"""Sets xlcredit up in an environment of its own. Running it again upgrades, or changes nothing."""

import argparse
import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent))  # an embedded Python does not look beside its script

from environment import (
    BUNDLED_PYTHON,
    HERE,
    PROJECT,
    WINDOWS,
    Packages,
    beside,
    clear_leftovers,
    is_environment,
    make,
    python_in,
    replacing,
    run,
)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--wheels", type=Path, help="install from this folder, with no internet")
    parser.add_argument("--environment", type=Path, help="where to put the environment")
    parser.add_argument("--addin", type=Path, help="a signed add-in; default: xlcredit.xlam beside this file")
    parser.add_argument(
        "--all-users", action="store_true", help="as an administrator: one Python for all users"
    )
    parser.add_argument("--silent", action="store_true", help="print only errors, and never wait for a key")
    parser.add_argument("--uninstall", action="store_true", help="remove the add-in and the environment")
    parser.add_argument("--test", nargs=argparse.REMAINDER, help="run the tests; the rest goes to pytest")
    return parser.parse_args()


def usual_environment(options: argparse.Namespace) -> Path:
    if not WINDOWS or options.test is not None:
        return PROJECT / ".venv"
    return Path(os.environ["PROGRAMFILES" if options.all_users else "LOCALAPPDATA"], "xlcredit")


def xlcredit_in(environment: Path, module: str = "xlcredit") -> list[object]:
    return [python_in(environment), "-E", "-P", "-m", module]


def excel_is_open() -> bool:
    if sys.platform != "win32":
        return False
    import ctypes

    return bool(ctypes.windll.user32.FindWindowW("XLMAIN", None))


def check_python() -> None:
    if not BUNDLED_PYTHON.is_dir():
        suitability = runpy.run_path(str(PROJECT / "xlcredit" / "excel" / "setup" / "suitability.py"))
        if objection := suitability["objection_to_this_python"]():
            sys.exit(f"xlcredit: {objection}")


def build_and_try(folder: Path, like: Path, packages: Packages) -> str:
    """Returns the sample's figures."""
    make(folder, like)
    packages.install(folder)
    command = [str(part) for part in xlcredit_in(folder, "xlcredit.excel.setup.trial")]
    trial = subprocess.run(command, stdout=subprocess.PIPE, text=True, errors="replace")
    if trial.returncode:
        sys.exit("\nxlcredit: stopped. The new Python did not work. If it is blocked, see the page for IT.")
    return trial.stdout


def register(environment: Path, options: argparse.Namespace) -> None:
    if not WINDOWS:
        return
    addin = options.addin or next(HERE.glob("xlcredit.xlam"), None)
    flags = ["--all-users"] if options.all_users else ["--addin", addin] if addin else []
    run(*xlcredit_in(environment), "install", *flags)


def install(environment: Path, packages: Packages, options: argparse.Namespace) -> str:
    if not is_environment(environment):
        sample = build_and_try(environment, environment, packages)
        register(environment, options)
        return sample
    new = beside(environment, "new")
    try:
        sample = build_and_try(new, environment, packages)
        with replacing(environment, new):
            packages.install_ours_again(environment)  # its command holds the folder's path
            register(environment, options)
    except BaseException:
        print("The earlier installation is as it was.", file=sys.stderr)
        raise
    finally:
        clear_leftovers(environment)
    return sample


def uninstall(environment: Path, all_users: bool) -> None:
    if not is_environment(environment):
        sys.exit(f"xlcredit: nothing is installed in {environment}.")
    if WINDOWS:
        run(*xlcredit_in(environment), "uninstall", *(["--all-users"] if all_users else []))
    shutil.rmtree(environment)
    print(f"Removed {environment}")


def next_steps(environment: Path) -> str:
    command = environment / ("Scripts/xlcredit.exe" if WINDOWS else "bin/xlcredit")
    in_excel = "Start Excel, and choose Templates > Loan book on the xlcredit tab.\n" if WINDOWS else ""
    return f'xlcredit is ready.\n{in_excel}For a report on a loan file, run: "{command}" report loans.csv'


def main() -> None:
    options = parse_options()
    if options.silent:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    environment = (options.environment or usual_environment(options)).resolve()
    if options.test is None and excel_is_open():
        sys.exit("xlcredit: Excel is open. Close it, then run this again.")
    clear_leftovers(environment)
    if options.uninstall:
        uninstall(environment, options.all_users)
        return

    check_python()
    if environment.exists() and any(environment.iterdir()) and not is_environment(environment):
        sys.exit(f"xlcredit: {environment} holds other files. Give --environment an empty folder.")
    packages = Packages(options.wheels or next(HERE.glob("wheels"), None))
    if options.test is not None:
        make(environment, like=environment)
        packages.pip_install(environment, "--editable", f"{PROJECT}[test]")
        os.chdir(PROJECT)
        sys.exit(subprocess.call([python_in(environment), "-m", "pytest", "-n", "auto", *options.test]))

    sample = install(environment, packages, options)
    if not options.all_users:
        run(*xlcredit_in(environment), "doctor", remedy="Run xlcredit doctor, and follow its remedy.")
    print(f"\n{sample}\n{next_steps(environment)}")


if __name__ == "__main__":
    if tuple(sys.version_info) < (3, 11):
        sys.exit("xlcredit needs Python 3.11 or later.")
    main()
