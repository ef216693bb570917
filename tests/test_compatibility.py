"""What was released keeps working. After adding to it, run: python -m tests.test_compatibility"""

import inspect
import json
from functools import cache
from pathlib import Path

import xlcredit
from tests.support.bank import every_part
from xlcredit.cli import build_parser
from xlcredit.functions import FUNCTIONS

SNAPSHOT = Path(__file__).with_name("released.json")


def headers():
    for name, table in every_part().items():
        yield from (f"part {name} column {place} {header}" for place, header in enumerate(table, 1))
        yield from (
            f"part {name} row {place} {label}" for place, label in enumerate(table.get("Figure", ()), 1)
        )
    yield from (f"loan_book takes {name}" for name in inspect.signature(xlcredit.loan_book).parameters)


@cache
def surface():
    """Each promise as a line of text. A change that adds lines is safe; one that drops a line is a break."""
    lines = {f"export {name}" for name in xlcredit.__all__} | set(headers())
    for f in FUNCTIONS.values():
        lines.add(f"{f.name} returns {f.shape.value} {', '.join(f.figures)}".strip())
        lines.add(f"{f.name} needs {sum(a.required for a in f.arguments)} arguments")
        for position, a in enumerate(f.arguments, 1):
            lines.add(f"{f.name} {position} {a.name}" + ("" if a.required else f" = {a.default!r}"))
            lines.update(f"{f.name} {a.name} takes {option!r}" for option in getattr(a, "options", ()))
    parser = build_parser()
    commands = next(action.choices for action in parser._actions if action.dest == "command")
    for command, options in {"": parser, **commands}.items():
        command = f"xlcredit {command}".strip()
        lines.add(f"{command} needs {[(a.dest, a.nargs) for a in options._actions if a.required]}")
        for action in options._actions:
            for flag in action.option_strings:
                lines.add(f"{command} {flag} {type(action).__name__.strip('_')} = {action.default!r}")
                lines.update(f"{command} {flag} takes {choice}" for choice in action.choices or ())
    return lines


def released():
    return set(json.loads(SNAPSHOT.read_text()))


def test_nothing_released_has_changed():
    assert not released() - surface()


def test_everything_public_is_in_the_snapshot():
    assert not surface() - released()


if __name__ == "__main__":
    SNAPSHOT.write_text(json.dumps(sorted(released() | surface()), indent=0) + "\n")
