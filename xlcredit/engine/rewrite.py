"""Formulas as Excel saves them, turned into formulas that formualizer calculates as Excel would."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

import formualizer
from formualizer import TokenSubType, TokenType

from xlcredit.cells.errors import InputError
from xlcredit.cells.grid import SHEET_ROWS
from xlcredit.engine import structured
from xlcredit.engine.signatures import ParameterKind, kind_of
from xlcredit.xlsx.addresses import Area, Place, corner, is_cell, sheet_prefix, split_sheet
from xlcredit.xlsx.package import Structure

LONGEST_FORMULA = 1_000_000  # Excel stops at 8,192; a command line may hold a whole matrix
_LONGEST_REWRITTEN = 10 * LONGEST_FORMULA  # a range argument is written twice at each level
_DEEPEST = 64  # Excel's own limit on nesting
_OUR_FUNCTION = re.compile(r"(?:.*!)?(?:_xludf\.|_xll\.)?(CR_\w*)\(", re.IGNORECASE | re.DOTALL)
_TO_SHEET_END = re.compile(rf"\$?[A-Za-z]{{1,3}}:\$?[A-Za-z]{{1,3}}|[^:]+:\$?[A-Za-z]+\$?{SHEET_ROWS}")
_TEXTS = re.compile(r'"[^"]*"')
_OPERATORS = re.compile(r"[-+*/^&=<>%]")
_CONSTANT = re.compile(r"[0-9.]*|TRUE|FALSE", re.IGNORECASE)
# Where a function's result serves as a reference, it cannot be wrapped to spread.
_NEEDS_REFERENCE = re.compile(
    r"\)\s*:|:\s*[\w.]+\(|\b(?:ROW|COLUMN|OFFSET|CELL|ISREF|AREAS)\(\s*(?:INDEX|CHOOSE|[\w.]*XLOOKUP)\(", re.I
)
_GIVES_REFERENCE = ("INDEX", "CHOOSE", "XLOOKUP")
_WHOLE_ROWS = re.compile(r"\$?[0-9]+:\$?[0-9]+")


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def mentions_ours(formula: str) -> bool:
    return re.search(r"\bCR_\w*\(", formula, re.IGNORECASE) is not None


def _tokens(formula: str) -> Iterator[formualizer.Token]:
    try:
        return filter(None, formualizer.tokenize("=" + formula))
    except formualizer.TokenizerError as error:
        raise InputError(f"The formula cannot be read: {str(error).partition(': ')[2]}.", "#NAME?") from None


@dataclass
class Rewriter:
    """Rewrites one formula. Each CR_ call becomes XLC_CALL, which is told its cell and more besides."""

    structure: Structure
    at: Place
    spills: Mapping[Place, Area] = field(default_factory=dict)
    shared: bool = False  # the text serves many cells, so it must ask for its own position
    # Gives a number for a range that the host can hand to a function itself, which is many times faster.
    handed: Callable[[str], int | None] = lambda reference: None
    columns_used: list[tuple[str, int]] = field(default_factory=list)
    _calls: int = 0
    _formula: str = ""

    def rewrite(self, formula: str) -> str:
        """Takes and gives a formula without its equals sign."""
        if len(formula) > LONGEST_FORMULA:
            raise InputError(f"The formula is longer than {LONGEST_FORMULA:,} characters.")
        self._formula = formula
        return ",".join(self._arguments(_tokens(formula), 0)[0])

    def where(self) -> str:
        position = "ROW(),COLUMN()" if self.shared else f"{self.at.row},{self.at.column}"
        return f"{quoted(self.at.sheet)},{position}"

    def _arguments(self, tokens: Iterator[formualizer.Token], depth: int) -> tuple[list[str], str]:
        """Reads up to the closing bracket, which it returns too."""
        if depth > _DEEPEST:
            raise InputError(f"The formula is nested more than {_DEEPEST} deep.")
        arguments: list[list[str]] = [[]]
        closing = ""
        for token in tokens:
            if token.subtype == TokenSubType.Close:
                closing = token.value
                break
            if token.subtype == TokenSubType.Open:
                inner, end = self._arguments(tokens, depth + 1)
                arguments[-1].append(self._call(token.value, inner, end))
                if len(arguments[-1][-1]) > _LONGEST_REWRITTEN:
                    raise InputError("The formula nests too many lookups to be calculated without Excel.")
            elif token.subtype == TokenSubType.Arg:
                arguments.append([])
            elif token.subtype == TokenSubType.Range:
                arguments[-1].append(self._reference(token.value, depth))
            elif token.token_type == TokenType.OpPostfix and token.value == "#" and arguments[-1]:
                arguments[-1][-1] = self._spill(arguments[-1][-1])
            else:
                arguments[-1].append(token.value)
        return ["".join(parts).strip() for parts in arguments], closing

    def _reference(self, text: str, depth: int) -> str:
        meaning = self._meaning(text)
        if meaning != text and mentions_ours(meaning) and "LAMBDA(" not in meaning.upper():
            # A function must know its cell, so a name that calls one is written out where it is used.
            return f"({','.join(self._arguments(_tokens(meaning), depth + 1)[0])})"
        resolved = structured.resolve(text, self.structure.tables, self.at)
        if resolved is None:
            return text
        reference, table, columns = resolved
        self.columns_used += [(table.name, column) for column in columns]
        return reference

    def _spill(self, reference: str) -> str:
        sheet, address = split_sheet(self._meaning(reference))
        if is_cell(address) and not self.shared:
            place = Place(self.structure.sheet_named(sheet or self.at.sheet), *corner(address))
            if place in self.spills:
                return sheet_prefix(place.sheet) + self.spills[place].text(fixed=True)
        return f"{reference}#"

    def _meaning(self, text: str) -> str:
        return self.structure.meaning(text, self.at.sheet) or text

    def _call(self, opening: str, arguments: list[str], closing: str) -> str:
        name = opening.upper().removeprefix("_XLFN.")
        if name == "ANCHORARRAY(":
            return self._spill(arguments[0])
        if name == "SINGLE(":
            return f"@({arguments[0]})"
        if name == "TAKE(" and "" in arguments[1:]:
            return self._take_all(opening, arguments)
        ours = _OUR_FUNCTION.fullmatch(opening)
        if not ours:
            return self._excel_call(opening, arguments, closing)
        # formualizer would read a skipped argument as 0.
        values = [] if arguments == [""] else [argument or '""' for argument in arguments]
        references = [split_sheet(self._meaning(value)) for value in values]
        if ours[1].upper() == "CR_WHY" and len(values) == 1:
            return f"XLC_WHY({self._target(*references[0], values[0])},{values[0]})"
        extents = [
            "c" if _TO_SHEET_END.fullmatch(address) else "r" if _WHOLE_ROWS.fullmatch(address) else "-"
            for _, address in references
        ]
        for position, value in enumerate(values):
            if extents[position] == "-" and (number := self.handed(value)) is not None:
                values[position] = str(number)
                extents[position] = "h"
        head = [self.where(), str(self._next_site()), quoted(ours[1].upper()), quoted("".join(extents))]
        return f"XLC_CALL({','.join(head + values)})"

    def _take_all(self, opening: str, arguments: list[str]) -> str:
        """A skipped count means all rows or columns. formualizer would take none."""
        array = f"xlc_argument_{self._next_site()}"
        every = f"ROWS({array})", f"COLUMNS({array})"
        counts = [count or whole for count, whole in zip(arguments[1:], every, strict=False)]
        return f"LET({array},{arguments[0]},{self._excel_call(opening, [array, *counts], ')')})"

    def _excel_call(self, opening: str, arguments: list[str], closing: str) -> str:
        """Where one value belongs, an array spreads the call through XLC_EACH or is refused by XLC_ONE."""
        function = opening.upper().removeprefix("_XLFN.").removeprefix("_XLWS.")[:-1]
        arrays = [position for position, text in enumerate(arguments) if not self._is_single(text)]
        if not (function and arrays) or self._is_lambda(opening[:-1]):
            return opening + ",".join(arguments) + closing
        if function in ("ROW", "COLUMN"):
            shape = "ROWS({0}),1" if function == "ROW" else "1,COLUMNS({0})"
            return f"SEQUENCE({shape},{function}({{0}}))".format(arguments[0])
        may_spread = not (function in _GIVES_REFERENCE and _NEEDS_REFERENCE.search(self._formula))
        given, single, steps = list(arguments), list(arguments), {}
        for position in arrays:
            kind = kind_of(function, position)
            if kind is ParameterKind.VALUE and may_spread:
                given[position] = name = f"xlc_argument_{self._next_site()}"
                steps[name], single[position] = arguments[position], f"INDEX({name},1,1)"
            elif kind in (ParameterKind.VALUE, ParameterKind.SINGLE):
                checked = f"XLC_ONE({self.where()},{quoted(function)},{arguments[position]})"
                given[position] = single[position] = checked
        plain = opening + ",".join(single) + closing
        if not steps:
            return plain
        skipped = "".join("n" if text else "y" for text in arguments)
        each = f"XLC_EACH({quoted(function)},{quoted(skipped)},{','.join(text or '0' for text in given)})"
        size = "*".join(f"IFERROR(ROWS({name})*COLUMNS({name}),1)" for name in steps)
        return f"LET({''.join(f'{name},{text},' for name, text in steps.items())}IF({size}=1,{plain},{each}))"

    def _next_site(self) -> int:
        self._calls += 1
        return self._calls

    def _is_single(self, argument: str) -> bool:
        """Whether it is plainly one value: constants and single cells, with operators between them."""
        operands = (self._meaning(text.strip()) for text in _OPERATORS.split(_TEXTS.sub("0", argument)))
        return all(
            _CONSTANT.fullmatch(text) or (not re.search(r"[({:]", text) and is_cell(split_sheet(text)[1]))
            for text in operands
        )

    def _is_lambda(self, name: str) -> bool:
        named_here = re.search(rf"{re.escape(name)}\s*,\s*(?:_xlfn\.)?LAMBDA\(", self._formula, re.I)
        return bool(named_here) or self._meaning(name) != name

    def _target(self, sheet: str | None, address: str, text: str) -> str:
        """The cell that CR_WHY asks about: the one referred to, or else its own."""
        first, _, last = address.partition(":")
        if not (is_cell(first) and is_cell(last or first)) or "(" in text:
            return self.where()
        cell = (
            sheet_prefix(sheet) + first if sheet else first
        )  # or it would be a cell of the formula's own sheet
        return f"{quoted(self.structure.sheet_named(sheet or self.at.sheet))},ROW({cell}),COLUMN({cell})"
