"""The keywords of `loan_book`, which are the flags of `xlcredit report`."""

import keyword
import os
from collections.abc import Mapping
from inspect import Parameter, Signature
from typing import Any

from xlcredit.book.choices import OPTIONS, Choices, Option
from xlcredit.cells.errors import InputError, nearest, shown
from xlcredit.fields.settings import YES_OR_NO

_A_TABLE = "str | os.PathLike[str] | pandas.DataFrame"


def _type_of(flag: str, option: Option) -> str:
    if option.is_switch or option.options == YES_OR_NO:
        return "bool"
    if option.options:
        return f"Literal[{', '.join(map(repr, option.options))}]"
    by_value = {"FILE": _A_TABLE, "MATRIX": f"{_A_TABLE} | float", "DATE": "str | date", "TEXT": "str"}
    one = "str | os.PathLike[str]" if flag == "previous" else by_value.get(option.value, "str | float")
    return f"{one} | Sequence[{one}]" if option.repeats else one


def signature() -> Signature:
    parameters = [Parameter("source", Parameter.POSITIONAL_OR_KEYWORD, annotation=_A_TABLE)]
    for flag, option in OPTIONS.items():
        name = flag.replace("-", "_")
        name = f"{name}_" if keyword.iskeyword(name) else name
        parameters.append(
            Parameter(
                name, Parameter.KEYWORD_ONLY, default=None, annotation=f"{_type_of(flag, option)} | None"
            )
        )
    return Signature(parameters, return_annotation="LoanBook")


def choices_of(keywords: Mapping[str, Any]) -> Choices:
    flags, undone = [], set()
    frames: dict[str, Any] = {}
    for name, given in keywords.items():
        flag = name.strip("_").replace("_", "-")
        if flag not in OPTIONS:
            raise InputError(
                f"{name} is no choice. The nearest is {nearest(flag, OPTIONS).replace('-', '_')}."
            )
        option = OPTIONS[flag]
        if given is None:
            continue
        if option.is_switch:
            flags.append((flag, "")) if given else undone.add(flag)
            continue
        for value in given if option.repeats and isinstance(given, list | tuple) else [given]:
            if hasattr(value, "columns") and option.takes_a_file and flag != "previous":
                frames[name_of_it := f"DataFrame {len(frames) + 1} ({name})"] = value
                value = name_of_it
            text = _as_text(value)
            if option.options and text not in option.options:
                raise InputError(f"{name}: {shown(text)} is none of {', '.join(option.options)}.")
            flags.append((flag, text))
    return Choices(tuple(flags), frames, undone=frozenset(undone))


def _as_text(value: object) -> str:
    if isinstance(value, bool):
        return YES_OR_NO[not value]
    if isinstance(value, float) and len(str(value).partition(".")[2]) == 3 and abs(value) >= 1:
        return f"{value:.15e}"  # 1.125 must not read as 1,125
    return os.fspath(value) if isinstance(value, os.PathLike) else str(value)
