"""Functions about the add-in itself."""

from xlcredit.calls.declaration import Function, Shape
from xlcredit.cells.arguments import Block
from xlcredit.cells.errors import CellError, InputError, nearest, shown
from xlcredit.cells.grid import Cells
from xlcredit.cells.text import tidy
from xlcredit.functions.catalogue import FUNCTIONS, family_called
from xlcredit.version import VERSION

general = family_called("General")


@general(
    Block("cell", "The cell that shows an error.", keeps_errors=True), example="CR_CONDITIONAL_PD(1.5,0.2)"
)
def cr_why(cell: Cells) -> str:
    """The reason for a cell's CR_ error, as text. Empty where there is none."""
    # Only a host knows which cell failed and why, so it attaches the reason to the error.
    items: list[object] = [] if cell.raw is None else list(cell.raw.flat)
    return next((item.reason for item in items if isinstance(item, CellError) and item.reason), "")


@general(
    Block("name", "A function's name, with or without CR_.").optional(when_omitted="all functions"),
    example='"CR_VASICEK_VAR"',
    shape=Shape.TABLE,
)
def cr_help(name: Cells | None) -> list[list[str]]:
    """A table of all functions, or one function's arguments, defaults and example."""
    if name is None:
        return [
            ["Function", "Family", "Returns"],
            *([f.name, f.family, f.summary] for f in FUNCTIONS.values()),
        ]
    if name.size > 1:
        raise InputError("name: give one function's name.")
    function = _find(str(name.at(0)))
    return [
        ["Item", "Meaning", "Default"],
        [function.name, function.summary, ""],
        *([x.name, x.help, x.default_text or "required"] for x in function.arguments),
        ["Example", function.example, ""],
        *([["Source", function.source, ""]] if function.source else []),
    ]


def _find(text: str) -> Function:
    name = "CR_" + tidy(text).upper().lstrip("=").removeprefix("CR_").partition("(")[0].replace(" ", "_")
    if name not in FUNCTIONS:
        raise InputError(
            f"name: there is no function {shown(text)}. The nearest is {nearest(name, FUNCTIONS)}."
        )
    return FUNCTIONS[name]


@general(example="")
def cr_version() -> str:
    """The version of xlcredit, as text."""
    return VERSION
