"""The built templates, and copies of them for users."""

from collections.abc import Iterator
from pathlib import Path

from xlcredit.files import UserError, write_whole


def built_folder() -> Path:
    """Inside the package when it came from a wheel, and workbooks/ in a checkout."""
    here = Path(__file__).resolve().parent
    return here / "built" if (here / "built").is_dir() else here.parents[1] / "workbooks"


def built_templates() -> list[Path]:
    return sorted(path for path in built_folder().glob("*.xlsx") if not path.name.startswith("~$"))


def copy_templates(folder: Path) -> Iterator[str]:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise UserError(f"The folder {folder} cannot be made: {error.strerror}.") from None
    for template in built_templates():
        target = folder / template.name
        if target.exists() or target.is_symlink():
            yield f"Kept your {target}"
        else:
            write_whole(target, template.read_bytes())
            yield f"Copied {target}"
