"""Formulas as Excel saves them, turned into formulas that formualizer calculates as Excel would."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

import formualizer
from formualizer import TokenSubType, TokenType

from xlcredit.cells.errors import InputError
from xlcredit.cells.grid import SHEET_ROWS
from xlcredit.engine import structured
from xlcredit.engine.first_item import takes_first_item
from xlcredit.xlsx.addresses import Area, Place, corner, is_cell, sheet_prefix, split_sheet
from xlcredit.xlsx.package import Structure

LONGEST_FORMULA = 1_000_000  # Excel stops at 8,192; a command line may hold a whole matrix
_DEEPEST = 64  # Excel's own limit on nesting
_OUR_FUNCTION = re.compile(r"(?:.*!)?(?:_xludf\.|_xll\.)?(CR_\w*)\(", re.IGNORECASE | re.DOTALL)
_TO_SHEET_END = re.compile(rf"\$?[A-Za-z]{{1,3}}:\$?[A-Za-z]{{1,3}}|[^:]+:\$?[A-Za-z]+\$?{SHEET_ROWS}")
_CONSTANT = re.compile(r'"[^"]*"|[-+0-9.%]*|TRUE|FALSE', re.IGNORECASE)
_WHOLE_ROWS = re.compile(r"\$?[0-9]+:\$?[0-9]+")


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def mentions_ours(formula: str) -> bool:
    return re.search(r"\bCR_\w*\(", formula, re.IGNORECASE) is not None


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

    def rewrite(self, formula: str) -> str:
        """Takes and gives a formula without its equals sign."""
        if len(formula) > LONGEST_FORMULA:
            raise InputError(f"The formula is longer than {LONGEST_FORMULA:,} characters.")
        try:
            tokens = iter(formualizer.tokenize("=" + formula))
        except formualizer.TokenizerError as error:
            raise InputError(
                f"The formula cannot be read: {str(error).partition(': ')[2]}.", "#NAME?"
            ) from None
        return ",".join(self._arguments(filter(None, tokens), 0)[0])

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
            elif token.subtype == TokenSubType.Arg:
                arguments.append([])
            elif token.subtype == TokenSubType.Range:
                arguments[-1].append(self._reference(token.value))
            elif token.token_type == TokenType.OpPostfix and token.value == "#" and arguments[-1]:
                arguments[-1][-1] = self._spill(arguments[-1][-1])
            else:
                arguments[-1].append(token.value)
        return ["".join(parts).strip() for parts in arguments], closing

    def _reference(self, text: str) -> str:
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
        ours = _OUR_FUNCTION.fullmatch(opening)
        if not ours:
            checked = [self._checked(name[:-1], *argument) for argument in enumerate(arguments)]
            return opening + ",".join(checked) + closing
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
        self._calls += 1
        head = [self.where(), str(self._calls), quoted(ours[1].upper()), quoted("".join(extents))]
        return f"XLC_CALL({','.join(head + values)})"

    def _checked(self, function: str, position: int, argument: str) -> str:
        """XLC_ONE refuses an array where the engine would give a wrong answer for it."""
        if not takes_first_item(function, position) or _CONSTANT.fullmatch(argument):
            return argument
        reference = self._meaning(argument)
        if not re.search(r"[({:]", reference) and is_cell(split_sheet(reference)[1]):
            return argument
        return f"XLC_ONE({self.where()},{quoted(function)},{argument})"

    def _target(self, sheet: str | None, address: str, text: str) -> str:
        """The cell that CR_WHY asks about: the one referred to, or else its own."""
        first, _, last = address.partition(":")
        if not (is_cell(first) and is_cell(last or first)) or "(" in text:
            return self.where()
        return f"{quoted(self.structure.sheet_named(sheet or self.at.sheet))},ROW({first}),COLUMN({first})"
