"""Checks each link from a formula to Python, and names the remedy for one that is broken."""

import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from pyopenvba import ExcelFile

from xlcredit.excel.addin.vba_source import modules
from xlcredit.excel.link import UDF_MODULE, connect
from xlcredit.excel.setup import installer, registration
from xlcredit.templates.copies import built_folder, built_templates
from xlcredit.version import VERSION

_REINSTALL = "Close Excel and run the set-up command again."
_ANDO_STRESSED_PD = 0.0582 / 0.4  # Ando (2005), section 5: PD 1%, correlation 20%


@dataclass(frozen=True)
class Finding:
    subject: str
    detail: str
    remedy: str = ""

    @property
    def failed(self) -> bool:
        return bool(self.remedy)

    def __str__(self) -> str:
        line = f"{'FAILED' if self.failed else 'ok':6} {self.subject}: {self.detail}"
        return f"{line}\n       Remedy: {self.remedy}" if self.failed else line


class _Broken(Exception):
    pass


def examine() -> Iterator[Finding]:
    yield Finding("Python", f"{sys.version.split()[0]} with xlcredit {VERSION}, at {sys.executable}")
    checks: list[tuple[str, Callable[[], str], str]] = [
        ("Calculation", _calculation, _REINSTALL),
        ("Templates", _templates, _REINSTALL),
    ]
    if sys.platform == "win32":
        checks += [
            ("xlwings DLL", _dlls, f"{_REINSTALL} If a virus scanner removes the DLL, ask IT to allow it."),
            ("Add-in file", _addin, "Close Excel and run: xlcredit install"),
            ("Registration", _registered, "Close Excel and run: xlcredit install"),
            ("Excel's settings", _settings, "Change it in File, Options, Trust Center, or ask IT to."),
            ("Python server", _server, f"{_REINSTALL} If it still fails, ask IT to allow Python to run."),
        ]
    for subject, check, remedy in checks:
        try:
            yield Finding(subject, check())
        except Exception as error:  # any failure of a link is a finding, and the others are still checked
            yield Finding(subject, str(error) or type(error).__name__, remedy)
    if sys.platform != "win32":
        yield Finding("Excel", "not checked: the add-in needs Windows. eval, calc and report work here.")


def _compare(value: object) -> None:
    if not isinstance(value, float) or abs(value - _ANDO_STRESSED_PD) > 1e-4:
        raise _Broken(f"a test formula gave {value!r}")


def _calculation() -> str:
    from xlcredit.engine.formulas import Calculator  # a failure to load is a finding too

    _compare(Calculator().evaluate("=CR_CONDITIONAL_PD(0.01,0.2)").item())
    return "a test formula gives the published figure"


def _templates() -> str:
    if not built_templates():
        raise _Broken(f"none in {built_folder()}")
    return f"{len(built_templates())} in {built_folder()}"


def _dlls() -> str:
    link = installer.current_link()
    for bits in (32, 64):
        if not Path(link.dll_folder, link.dll_name(bits)).is_file():
            raise _Broken(f"{link.dll_name(bits)} is not in {link.dll_folder}")
    return "present for 32-bit and 64-bit Excel"


def _addin() -> str:
    path = installer.addin_path()
    if not path.is_file():
        raise _Broken(f"{path} is missing")
    with ExcelFile(path) as built:
        for name, source in modules(installer.current_link()).items():
            if name not in built.module_names() or source.strip() not in built.get_module(name).replace(
                "\r", ""
            ):
                raise _Broken(
                    f"{path} was built for another Python, or another version of xlcredit or xlwings"
                )
    return str(path)


def _registered() -> str:
    if not any(map(registration.is_ours, registration.open_entries().values())):
        raise _Broken("xlcredit is not in Excel's list of add-ins")
    return "Excel opens the add-in when it starts"


def _settings() -> str:
    policies = registration.OFFICE.replace("Software", r"Software\Policies")
    for root in (policies, registration.OFFICE):
        for key, name, meaning in (
            (r"Common", "VBAOff", "VBA is turned off"),
            (r"Excel\Security", "DisableAllAddins", "all add-ins are disabled"),
            (r"Excel\Security", "RequireAddinSig", "add-ins must be signed, and this one is not"),
        ):
            if registration.read_value(rf"{root}\{key}", name) == 1:
                raise _Broken(meaning)
    return "no setting of this user is known to block add-ins"


def _server() -> str:
    link = installer.current_link()
    server = connect(link)
    try:
        _compare(server.CallUDF(UDF_MODULE, "CR_CONDITIONAL_PD", [0.01, 0.2], None, None))
    finally:
        del server
        connect(link, mode=-1)
    return "starts as it does from Excel, and answers"
