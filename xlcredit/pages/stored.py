"""From a formula as Excel shows it to the same formula as a file stores it."""

import re

import formualizer
from formualizer import TokenSubType

_FROM_EXCEL_2021 = ("LET", "TEXTJOIN", "UNIQUE", "SEQUENCE", "ANCHORARRAY", "XLOOKUP", "SORTBY", "MAXIFS")
_FROM_EXCEL_2024 = ("TAKE", "DROP", "HSTACK", "VSTACK", "CHOOSECOLS", "CHOOSEROWS")
_PREFIXES = dict.fromkeys(_FROM_EXCEL_2021 + _FROM_EXCEL_2024, "_xlfn.") | dict.fromkeys(
    ("SORT", "FILTER"), "_xlfn._xlws."
)
_TEXT_OR_WORD = re.compile(r"""("[^"]*"|'[^']*'|\[[^\]]*\])|(?<![\w.!])([A-Za-z_][\w.]*)(\(?)""")


def as_stored(formula: str) -> str:
    """Newer functions get their prefixes, and so do the names that LET gives."""
    own_names = _names_given_by_let(formula) if "LET(" in formula else set()

    def prefixed(found: re.Match[str]) -> str:
        _, word, is_called = found.groups()
        prefix = _PREFIXES.get(word, "") if is_called else "_xlpm." if word in own_names else ""
        return prefix + found[0]

    return _TEXT_OR_WORD.sub(prefixed, formula)


def needs_excel_2024(formula: str) -> bool:
    return any(f"{function}(" in formula for function in _FROM_EXCEL_2024)


def _names_given_by_let(formula: str) -> set[str]:
    names = set()
    calls: list[tuple[str, list[str]]] = []  # each open bracket, and the first word of each of its arguments
    for token in filter(None, formualizer.tokenize("=" + formula.removeprefix("="))):
        if calls and not calls[-1][1][-1]:
            calls[-1][1][-1] = token.value.strip()
        if token.subtype == TokenSubType.Open:
            calls.append((token.value, [""]))
        elif token.subtype == TokenSubType.Arg:
            calls[-1][1].append("")
        elif token.subtype == TokenSubType.Close:
            function, arguments = calls.pop()
            if function == "LET(":
                names.update(arguments[:-1:2])
    return names
