"""Reading users' files with plain messages, and writing them whole or not at all."""

import os
import shutil
import stat
import uuid
from collections.abc import Sequence
from itertools import count
from pathlib import Path
from typing import Literal, NamedTuple

MOST_BYTES = 1_000_000_000  # a file, and a workbook once unpacked; a full sheet of loans is about 300 MB


class Remedy(NamedTuple):
    """A flag that settles a doubt, in words for those who choose it from a list."""

    label: str
    flag: str  # without its dashes
    value: str = ""
    asks: Literal["", "text", "file"] = ""  # where the user must still give the value


class UserError(Exception):
    """Something the user can mend. The message says what, and is shown without a traceback."""

    def __init__(self, message: str, remedies: Sequence[Remedy] = ()) -> None:
        super().__init__(message)
        self.remedies = remedies


def read_bytes(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise UserError(f"{path} is a folder. Give a file.")
        if path.stat().st_size > MOST_BYTES:
            raise UserError(f"{path} is larger than the limit of {MOST_BYTES // 10**6:,} MB.")
        return path.read_bytes()
    except FileNotFoundError:
        raise UserError(f"{path} does not exist.") from None
    except PermissionError:
        raise UserError(
            f"{path} is locked, or you may not read it. If it is open in Excel, close it."
        ) from None
    except OSError as error:
        raise UserError(f"{path} cannot be read: {error.strerror}.") from None


def write_whole(path: Path, data: bytes) -> None:
    """An interrupted write leaves the old file as it was."""
    target = path.resolve()
    scratch = target.with_name(f".{uuid.uuid4().hex}.part")
    try:
        if target.is_file() and not target.stat().st_mode & stat.S_IWUSR:
            raise PermissionError  # replacing it would need only the folder's leave
        try:
            with scratch.open("xb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            if target.is_file():
                shutil.copymode(target, scratch)
            os.replace(scratch, target)
        finally:
            scratch.unlink(missing_ok=True)
    except PermissionError:
        raise UserError(f"{path} is locked or read-only. If it is open in Excel, close it.") from None
    except OSError as error:
        raise UserError(f"{path} cannot be written: {error.strerror}.") from None


def write_beside(path: Path, data: bytes) -> Path | None:
    """A file that is there already is kept beside it, under the name that this returns."""
    if not path.is_file() or (old := read_bytes(path)) == data:
        write_whole(path, data)
        return None
    names = (path.with_stem(f"{path.stem}-replaced{f'-{n}' if n > 1 else ''}") for n in count(1))
    kept = next(name for name in names if not os.path.lexists(name))
    write_whole(kept, old)
    try:
        shutil.copymode(path, kept)
        write_whole(path, data)
    except BaseException:
        kept.chmod(stat.S_IWUSR)
        kept.unlink()
        raise
    return kept


def same_file(first: Path, second: Path) -> bool:
    return first.exists() and second.exists() and first.samefile(second)
