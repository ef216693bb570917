"""The registry: where the add-in finds Python, and Excel's list of add-ins (OPEN, OPEN1 and so on)."""

import re
import sys
from contextlib import suppress
from dataclasses import astuple
from typing import Any

from xlcredit.excel.link import REGISTRY_KEY, Link

OFFICE = r"Software\Microsoft\Office\16.0"  # every Excel since 2016
_OPTIONS = rf"{OFFICE}\Excel\Options"
_LINK_VALUES = ("Python", "DllFolder", "Templates")  # in the order of Link's fields


def _hive(machine_wide: bool) -> int:
    assert sys.platform == "win32"
    import winreg

    return winreg.HKEY_LOCAL_MACHINE if machine_wide else winreg.HKEY_CURRENT_USER


def read_value(key: str, name: str, machine_wide: bool = False) -> Any:
    assert sys.platform == "win32"
    import winreg

    with suppress(OSError), winreg.OpenKey(_hive(machine_wide), key) as handle:
        value, kind = winreg.QueryValueEx(handle, name)
        return winreg.ExpandEnvironmentStrings(value) if kind == winreg.REG_EXPAND_SZ else value
    return None


def read_link(machine_wide: bool) -> Link | None:
    link = Link(*(str(read_value(REGISTRY_KEY, name, machine_wide) or "") for name in _LINK_VALUES))
    return link if link.python else None


def write_link(link: Link | None, machine_wide: bool) -> None:
    assert sys.platform == "win32"
    import winreg

    if link is None:
        with suppress(FileNotFoundError):
            winreg.DeleteKey(_hive(machine_wide), REGISTRY_KEY)
        return
    with winreg.CreateKey(_hive(machine_wide), REGISTRY_KEY) as key:
        for name, value in zip(_LINK_VALUES, astuple(link), strict=True):
            winreg.SetValueEx(key, name, 0, winreg.REG_SZ, value)


def open_entries() -> dict[int, str]:
    assert sys.platform == "win32"
    import winreg

    with suppress(FileNotFoundError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, _OPTIONS) as key:
        values = (winreg.EnumValue(key, index) for index in range(winreg.QueryInfoKey(key)[1]))
        slots = ((re.fullmatch(r"OPEN(\d*)", name, re.IGNORECASE), entry) for name, entry, _ in values)
        return dict(sorted((int(slot[1] or 0), str(entry)) for slot, entry in slots if slot))
    return {}


def is_ours(entry: str) -> bool:
    """Excel shortens the entry to the bare name when the file is in its own add-in folder."""
    return re.search(r'(?:^|[\\"\s])xlcredit\.xlam"?\s*$', entry, re.IGNORECASE) is not None


def set_registered(addin: str | None) -> None:
    """Other add-ins keep their order, and no gap is left: Excel stops reading at the first one."""
    assert sys.platform == "win32"
    import winreg

    old = open_entries()
    ours = [f'/R "{addin}"'] if addin else []
    at = next((i for i, entry in enumerate(old.values()) if is_ours(entry)), len(old))
    others = [entry for entry in old.values() if not is_ours(entry)]
    new = dict(enumerate(others[:at] + ours + others[at:]))
    if not ours and len(others) == len(old):
        return
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, _OPTIONS) as key:
        for slot, entry in new.items():
            if old.get(slot) != entry:
                winreg.SetValueEx(key, f"OPEN{slot or ''}", 0, winreg.REG_SZ, entry)
        for slot in old.keys() - new.keys():
            winreg.DeleteValue(key, f"OPEN{slot or ''}")
