"""Which file of a synced folder a workbook on OneDrive or SharePoint is.

Excel knows it only by its address.
"""

import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import PureWindowsPath
from typing import NamedTuple
from urllib.parse import unquote

from xlcredit.files import UserError

_PROVIDERS = r"Software\SyncEngines\Providers\OneDrive"
_PERSONAL = "https://d.docs.live.net"  # its addresses go on with the account's number


class Mount(NamedTuple):
    folder: str
    address: str


def mounts() -> Iterator[Mount]:
    """As OneDrive lists them in the registry."""
    if sys.platform == "win32":
        import winreg

        with suppress(OSError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, _PROVIDERS) as providers:
            for number in range(winreg.QueryInfoKey(providers)[0]):
                with suppress(OSError), winreg.OpenKey(providers, winreg.EnumKey(providers, number)) as key:
                    yield Mount(
                        *(winreg.QueryValueEx(key, name)[0] for name in ("MountPoint", "UrlNamespace"))
                    )


def is_remote(name: str) -> bool:
    return name.lower().startswith(("http:", "https:"))


def _parts(name: str) -> tuple[str, ...]:
    return PureWindowsPath((unquote(name) if is_remote(name) else name).casefold()).parts


def _is_synced_as(address: str, path: str, mount: Mount) -> bool:
    remote, local, library, folder = map(_parts, (address, path, mount.address, mount.folder))
    within = local[len(folder) :]
    if (
        local[: len(folder)] != folder
        or remote[: len(library)] != library
        or remote[-len(within) :] != within
    ):
        return False
    between = remote[len(library) : -len(within)]
    if library == _parts(_PERSONAL):
        return len(between) == 1
    return not between or folder[-1].endswith(between[-1])  # one folder of a library is synced under its name


def open_as(name: str, open_books: Sequence[str]) -> str | None:
    """Excel's own name for this file, if it is open."""
    for book in open_books:
        if book.casefold() == name.casefold():
            return book
        if is_remote(book) and not is_remote(name) and _parts(book)[-1] == _parts(name)[-1]:
            known = list(mounts())
            if any(_is_synced_as(book, name, mount) for mount in known):
                return book
            if not known and any(part.startswith("onedrive") for part in _parts(name)):
                raise UserError(
                    f"{name} may be the workbook that is open as {book}. Close that one, or go to it and "
                    "click Report on this sheet."
                )
    return None
