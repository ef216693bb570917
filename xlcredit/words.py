"""From ids and typed values to what a reader sees. words.toml has every title, header and sentence."""

import tomllib
from collections.abc import Mapping
from dataclasses import is_dataclass
from enum import Enum
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np


@cache
def _words() -> dict[str, Any]:
    return tomllib.loads((files("xlcredit") / "words.toml").read_text("utf-8"))


def section(name: str) -> Mapping[str, Any]:
    return _words()[name]


def say(key: str, /, **facts: Any) -> str:
    """`key` is a section and an id. Of two wordings, the first is for a `count` of 1."""
    name, _, entry = key.partition(".")
    wording = section(name)[entry]
    if isinstance(wording, list):
        wording = wording[facts["count"] != 1]
    return wording.format_map(facts)


def worded(value: Any, facts: Mapping[str, Any] | None = None) -> Any:
    """A typed value in words, by the name of its class. A number or a user's text stays as it is."""
    if isinstance(value, Enum):
        return say(f"{type(value).__name__}.{value.name.lower()}", **facts or {})
    if is_dataclass(value):
        return say(f"value.{type(value).__name__}", **vars(value))
    return value


def column(cells: Any, facts: Mapping[str, Any] | None = None) -> Any:
    if (isinstance(cells, np.ndarray) and cells.dtype != object) or set(map(type, cells)) <= {str}:
        return cells
    typed = {cell: worded(cell, facts) for cell in set(cells) if not isinstance(cell, str | float | None)}
    return np.array([typed.get(cell, cell) for cell in cells], dtype=object) if typed else cells


def table(
    listing: Mapping[str, Any], facts: Mapping[str, Any] | None = None, label: str = ""
) -> dict[str, Any]:
    """Under its headers. `label` heads the user's own labels."""
    return {say(f"column.{name}", label=label): column(cells, facts) for name, cells in listing.items()}


def figures(values: Any) -> dict[str, Any]:
    """A named tuple of figures, by their labels. Empty text is a figure that does not apply."""
    return {
        say(f"figure.{name}"): np.nan if value == "" else worded(value)
        for name, value in values._asdict().items()
    }
