"""Excel's list of add-ins to open, in the current user's registry: OPEN, OPEN1, OPEN2 and so on."""

import re
import sys
from contextlib import suppress
from typing import Any

OFFICE = r"Software\Microsoft\Office\16.0"  # every Excel since 2016
_OPTIONS = rf"{OFFICE}\Excel\Options"


def read_value(key: str, name: str) -> Any:
    assert sys.platform == "win32"
    import winreg

    with suppress(OSError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, key) as handle:
        return winreg.QueryValueEx(handle, name)[0]
    return None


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
