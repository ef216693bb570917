"""The flags and checks of the commands that read and write users' files."""

import argparse
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from xlcredit.book.choices import OPTIONS, READING, Choices, Option
from xlcredit.files import UserError, same_file


class Default(str):
    """The value of a flag that was not given, and so is no choice of the user's."""


def add_flags(group: Any, options: Mapping[str, Option], defaults: Mapping[str, str] | None = None) -> None:
    for flag, option in options.items():
        how: dict[str, Any] = {"help": option.help.replace("%", "%%")}
        if option.repeats:
            how |= {"action": "append", "default": [], "metavar": option.value}
        elif option.options:
            how |= {"choices": option.options}
        elif option.value:
            how |= {"metavar": "FILE" if option.value == "MATRIX" else option.value}
            how |= {"default": Default(defaults[flag])} if defaults and flag in defaults else {}
        else:
            how |= {"action": "store_true"}
            group.add_argument(f"--no-{flag}", action="store_true", help=argparse.SUPPRESS)
        group.add_argument(f"--{flag}", **how)


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("where a file is ambiguous")
    add_flags(group, {flag: option for flag, option in READING.items() if not flag.endswith("-totals")})
    totals = group.add_mutually_exclusive_group()
    for choice in ("keep", "drop"):
        how = {
            "dest": "totals",
            "const": choice,
            "default": Default("find"),
            "help": READING[f"{choice}-totals"].help,
        }
        totals.add_argument(f"--{choice}-totals", action="store_const", **how)  # type: ignore[arg-type]


def choices_of(options: argparse.Namespace, but: Sequence[str]) -> Choices:
    """The flags that were given."""
    flags = []
    for name, value in vars(options).items():
        if name in (*but, "command", "run") or value in (None, False) or isinstance(value, Default):
            continue
        if name == "totals":
            name, value = f"{value}-totals", True
        for item in value if isinstance(value, list) else [value]:
            flags.append((name.replace("_", "-"), "" if item is True else str(item)))
    undone = frozenset(flag.removeprefix("no-") for flag, _ in flags if flag not in OPTIONS)
    return Choices(tuple(pair for pair in flags if pair[0] in OPTIONS), undone=undone)


def protect_inputs(output: Path | None, *inputs: Path | None) -> None:
    if output and any(same_file(source, output) for source in inputs if source):
        raise UserError("The output would replace the input. Give -o another name.")
