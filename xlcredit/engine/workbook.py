"""Recalculating a whole workbook, and storing the fresh values in it."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

import formualizer
import numpy as np
from lxml import etree

from xlcredit.calls.calling import Grid
from xlcredit.cells.errors import VALUE, CellError, InputError, errors_in
from xlcredit.cells.grid import SHEET_COLUMNS, SHEET_ROWS
from xlcredit.engine.host import Host, pieces
from xlcredit.engine.rewrite import Rewriter, mentions_ours
from xlcredit.engine.values import SPILL, fitted
from xlcredit.files import UserError, read_bytes
from xlcredit.xlsx.addresses import Area, Place, a1, split_sheet
from xlcredit.xlsx.archive import unpack
from xlcredit.xlsx.charts import refresh_charts
from xlcredit.xlsx.package import WORKBOOK, Structure
from xlcredit.xlsx.sheet_xml import SheetXml, parse, serialise

_FIXED_RANGE = re.compile(r"\$[A-Z]+\$[0-9]+:\$[A-Z]+\$[0-9]+")
_LONG = 1_000  # rows
_HAS_FORMULA = re.compile(rb"f[ >/](?<=[<:]f.)")  # starting from the rarer letter is ten times quicker
_MOST_PASSES = 12  # a pass is repeated when a spill changes size, and spills can feed spills
_LEGACY_RANGE = CellError(
    VALUE, "The formula gives a range where one value fits. Calculate it in Excel, or enter it there again."
)


@dataclass(frozen=True)
class StoredFormula:
    place: Place
    text: str  # empty in a cell that shares another's formula
    ours: bool
    shared: bool
    saved_area: Area | None  # where an array formula's values stood
    dynamic: bool


@dataclass(frozen=True)
class CellResult:
    formula: StoredFormula
    values: Grid
    cut_short: bool  # a plain formula whose function returned several values

    def failures(self) -> Iterator[tuple[Place, CellError]]:
        sheet, top, left = self.formula.place
        for row, column, error in errors_in(self.values):
            yield Place(sheet, top + row, left + column), error


class Recalculation:
    def __init__(
        self, parts: Mapping[str, bytes], progress: Callable[[str], None] = lambda step: None
    ) -> None:
        self._parts = parts
        self._structure = Structure.of(parts)
        self._sheets = self._parse_sheets()
        self._formulas = [f for name, sheet in self._sheets.items() for f in _formulas(name, sheet)]
        self._arrays = {f.place: f.saved_area for f in self._formulas if f.saved_area}
        for place, area in self._arrays.items():
            self._sheets[place.sheet].clear_array(area)
        self._blocked: dict[Place, CellError] = {}
        self._handed: dict[tuple[str, Area], int] = {}
        for attempt in range(_MOST_PASSES):
            progress("Calculating again, since a spill changed size" if attempt else "Calculating")
            self.host = self._calculate()
            if not self._resize_spills():
                break
        else:
            raise UserError("The sizes of the spilled results do not settle. Look for a circular reference.")
        self.results = [self._result(formula) for formula in self._formulas]

    @classmethod
    def of_file(cls, path: Path, progress: Callable[[str], None] = lambda step: None) -> "Recalculation":
        parts = unpack(path, read_bytes(path))
        try:
            return cls(parts, progress)
        except (
            etree.XMLSyntaxError,
            LookupError,
            ValueError,
            AttributeError,
            StopIteration,
            OSError,
        ) as error:
            raise UserError(f"{path} is damaged ({error}). Open it in Excel and save it again.") from None
        except (formualizer.FormualizerHostError, formualizer.ExcelEvaluationError, RuntimeError) as error:
            raise UserError(f"{path} cannot be calculated without Excel: {error}") from None

    def failures(self) -> list[tuple[Place, CellError]]:
        return [failure for result in self.results for failure in result.failures()]

    def _parse_sheets(self) -> dict[str, SheetXml]:
        parts = ((name, self._parts[part]) for name, part in self._structure.sheets.items())
        return {name: SheetXml(data) for name, data in parts if _HAS_FORMULA.search(data)}

    def _calculate(self) -> Host:
        sheets = self._parse_sheets()
        refusals = dict(self._blocked)
        for formula in self._formulas:
            if formula.saved_area:
                sheets[formula.place.sheet].clear_array(formula.saved_area)
        for formula in self._formulas:
            sheet = sheets[formula.place.sheet]
            sheet.clear_value(sheet.cell(*formula.place[1:]))
            if formula.text:
                self._prepare(formula, sheet, refusals)
        parts = {**self._parts, WORKBOOK: self._prepared_names()}
        parts.update({self._structure.sheets[name]: serialise(sheet.root) for name, sheet in sheets.items()})
        host = Host(parts, self._arrays)
        host.refusals = refusals
        host.handed = [host.cells_in(*place) for place in self._handed]
        host.book.evaluate_all()
        host.pass_on_interrupt()
        return host

    def _hand(self, reference: str) -> int | None:
        """A long range on a sheet without formulas never changes, so it is read once for all its users."""
        sheet, address = split_sheet(reference)
        if (
            sheet not in self._structure.sheets
            or sheet in self._sheets
            or not _FIXED_RANGE.fullmatch(address)
        ):
            return None
        area = Area.parse(address)
        if not _LONG <= area.shape[0] < SHEET_ROWS // 2:
            return None
        return self._handed.setdefault((str(sheet), area), len(self._handed))

    def _prepare(self, formula: StoredFormula, sheet: SheetXml, refusals: dict[Place, CellError]) -> None:
        place = formula.place
        rewriter = Rewriter(self._structure, place, self._arrays, formula.shared, self._hand)
        try:
            text = rewriter.rewrite(formula.text)
            if formula.ours or formula.saved_area:
                text = f"XLC_KEEP({rewriter.where()},{text})"
        except InputError as error:
            refusals[place] = error.as_cell()
            text = f"XLC_REFUSED({Rewriter(self._structure, place).where()})"
        if formula.shared:
            sheet.cell(*place[1:]).find(sheet.tag("f")).text = text
            return
        sheet.set_formula(*place[1:], text)
        if place in self._arrays and place not in refusals:
            for index, piece in enumerate(pieces(self._arrays[place])[1:], 1):
                sheet.set_formula(*piece[:2], f"XLC_PIECE({rewriter.where()},{index},{a1(*place[1:])})")

    def _prepared_names(self) -> bytes:
        root = parse(self._parts[WORKBOOK])
        for name in root.iterfind("{*}definedNames/{*}definedName"):
            try:
                name.text = self._resolve_name(name.text or "")
            except InputError:
                name.text = "#REF!"
        return serialise(root)

    def _resolve_name(self, formula: str) -> str:
        return Rewriter(self._structure, Place("", 0, 0), self._arrays).rewrite(formula)

    def _resize_spills(self) -> bool:
        """Gives each spill the cells that its result needs. True if anything changed."""
        before = dict(self._arrays), dict(self._blocked)
        dynamic = [f.place for f in self._formulas if f.dynamic]
        wanted = {}
        for place in dynamic:
            kept = self.host.kept.get(place)
            wanted[place] = Area.sized(*place[1:], (1, 1) if kept is None else kept.shape)
        if all(wanted[place] == self._arrays[place] for place in dynamic) and not self._blocked:
            return False
        self._blocked = {}
        self._arrays.update({place: Area.sized(*place[1:], (1, 1)) for place in dynamic})
        for place, area in wanted.items():
            if obstacle := self._obstacle(place, area):
                self._blocked[place] = CellError(SPILL, f"The result needs {area.text()}, but {obstacle}.")
            else:
                self._arrays[place] = area
        return before != (self._arrays, self._blocked)

    def _obstacle(self, place: Place, area: Area) -> str:
        if area.shape == (1, 1):
            return ""
        if area.bottom > SHEET_ROWS or area.right > SHEET_COLUMNS:
            return "the sheet ends before that"
        sheet = self._sheets[place.sheet]
        for row, column, cell in sheet.cells_in(area):
            if (row, column) != place[1:] and sheet.is_filled(cell):
                return f"{a1(row, column)} is not empty"
        taken = [a for p, a in self._arrays.items() if p.sheet == place.sheet and p != place]
        taken += sheet.merged_areas() + [t.area for t in self._structure.tables if t.sheet == place.sheet]
        return next((f"{other.text()} is in the way" for other in taken if other.overlaps(area)), "")

    def _result(self, formula: StoredFormula) -> CellResult:
        place = formula.place
        host = self.host
        kept = host.kept.get(place)
        if place in host.refusals:
            return CellResult(formula, np.full((1, 1), host.refusals[place]), False)
        value = host.value(place)
        if formula.saved_area and kept is not None and (kept.size > 1 or not formula.dynamic):
            values = fitted(kept, self._arrays[place].shape).copy()
            for row, column, error in errors_in(values):
                reason = host.reason_at(place, row, column, error.code) or error.reason
                values[row, column] = CellError(error.code, reason)
            return CellResult(formula, values, False)
        if kept is None and host.book.inspect_cell(str(place)).cell.spill:
            value = _LEGACY_RANGE
        values = np.array([[host.explained(place, value)]], dtype=object)
        return CellResult(formula, values, kept is not None and kept.size > 1)

    def stored_parts(self) -> dict[str, bytes]:
        """The workbook's own parts, with nothing changed but stored values and the extents of spills."""
        for result in self.results:
            name, top, left = result.formula.place
            sheet = self._sheets[name]
            for (row, column), value in np.ndenumerate(result.values):
                sheet.set_value(sheet.cell(top + row, left + column), value)
            if result.formula.dynamic:
                area = Area.sized(top, left, result.values.shape)
                sheet.cell(top, left).find(sheet.tag("f")).set("ref", area.text())
                sheet.widen_dimension(area)
        parts = dict(self._parts)
        parts.update({self._structure.sheets[name]: serialise(s.root) for name, s in self._sheets.items()})
        return refresh_charts(parts, self._structure, self._resolve_name, self.host.value)


def _formulas(name: str, sheet: SheetXml) -> Iterator[StoredFormula]:
    shared_is_ours: dict[str, bool] = {}
    for row, column, element in sheet.formulas():
        kind = element.get("t")
        text = element.text or ""
        if kind == "dataTable":
            raise UserError(
                f"{Place(name, row, column)} is a what-if data table, which only Excel calculates."
            )
        shared = kind == "shared"
        if not text and not shared:
            continue  # a cell inside a spill
        ours = mentions_ours(text)
        if shared:
            ours = shared_is_ours.setdefault(element.get("si"), ours)
        area = Area.parse(element.get("ref", a1(row, column))) if kind == "array" else None
        dynamic = bool(area and element.getparent().get("cm"))
        yield StoredFormula(Place(name, row, column), text, ours, shared, area, dynamic)
