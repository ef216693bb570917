"""Writes the types of the public functions, for editors and type checkers: python -m tools.write_stubs"""

import inspect
import textwrap
from collections.abc import Iterator
from pathlib import Path

from xlcredit.calls.declaration import Function, Shape
from xlcredit.cells.arguments import Argument, Block, Choice, Flag
from xlcredit.functions import FUNCTIONS
from xlcredit.report.loan_book import loan_book

STUB = Path(__file__).resolve().parents[1] / "xlcredit" / "__init__.pyi"
_WIDTH = 100
_HEAD = """\
# Generated: python -m tools.write_stubs
import os
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any, Literal, Protocol, TypeAlias, overload

import pandas

from xlcredit.cells.errors import InputError as InputError
from xlcredit.report.loan_book import LoanBook as LoanBook

__version__: str

class _Array(Protocol):
    def __array__(self) -> Any: ...

_Value: TypeAlias = float | str | date
_Values: TypeAlias = _Value | Sequence[Any] | _Array
_Block: TypeAlias = _Values | Mapping[str, Any]
"""


def _parameter(argument: Argument, one_value: bool) -> str:
    """With `one_value`, an argument that could spill is held to a single value."""
    kind = "_Block" if isinstance(argument, Block) else "_Values"
    if one_value and argument.spills:
        kind = "bool" if isinstance(argument, Flag) else "str" if isinstance(argument, Choice) else "_Value"
    elif one_value and getattr(argument, "only_with", ""):
        kind = "_Value"
    if argument.required:
        gap = " | None" if getattr(argument, "gaps", False) else ""
        return f"    {argument.name}: {kind}{gap},"
    return f"    {argument.name}: {kind} | None = {argument.default!r},"


def _help(function: Function) -> Iterator[str]:
    for paragraph in function.help_lines():
        yield from textwrap.wrap(paragraph, _WIDTH, initial_indent=" " * 4, subsequent_indent=" " * 8) or [""]


def _definition(function: Function, returns: str, one_value: bool = False) -> Iterator[str]:
    yield f"def {function.name}("
    yield from (_parameter(argument, one_value) for argument in function.arguments)
    yield f") -> {returns}:"
    yield from ('    """', *_help(function), '    """', "")


def _entry(function: Function) -> Iterator[str]:
    """One value in gives one value out. A list or a table comes back as numpy or pandas, as the input was."""
    if function.shape is not Shape.VALUE:
        yield from _definition(function, "Any")
        return
    one_result = "str" if function.calculate.run.__annotations__["return"] is str else "float"
    if not any(argument.spills for argument in function.arguments):
        yield from _definition(function, one_result)
        return
    yield from ("@overload", *_definition(function, one_result, one_value=True))
    yield from ("@overload", *_definition(function, "Any"))


def _loan_book() -> Iterator[str]:
    source, *keywords = inspect.signature(loan_book).parameters.values()
    yield from ("def loan_book(", f"    source: {source.annotation},", "    *,")
    yield from (f"    {keyword.name}: {keyword.annotation} = None," for keyword in keywords)
    yield from (") -> LoanBook:", f'    """{loan_book.__doc__}"""', "")


def stub() -> str:
    functions = (line for function in FUNCTIONS.values() for line in _entry(function))
    return "\n".join([_HEAD, *_loan_book(), *functions])


if __name__ == "__main__":
    STUB.write_text(stub(), encoding="utf-8", newline="\n")
