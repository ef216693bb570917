"""The appendix of settings, stresses and terms. Its blue cells are inputs."""

from typing import Any

from xlcredit import words
from xlcredit.book.setup import Setup
from xlcredit.fields.settings import SETTINGS, SHOCKS, Setting, in_a_cell
from xlcredit.pages.document import Cell, Passage, Row, height_of
from xlcredit.pages.style import TEXT
from xlcredit.report import layout

WIDTHS = (27, 6.5, 5.5, 9, 7, 8, 9, 7.3, 10.5)  # as wide as the other pages
_SPARE_STRESSES = 2


def cells_of(setup: Setup) -> dict[str, list[list[Any]]]:
    """By the name of each block."""
    settings = [
        [setting.title, in_a_cell(getattr(setup.settings, name))] for name, setting in SETTINGS.items()
    ]
    shocks = [[in_a_cell(getattr(shock, name)) for name in SHOCKS] for shock in setup.shocks]
    spare = [[None] * len(SHOCKS)] * _SPARE_STRESSES
    return {"settings": settings, "stresses": [[shock.title for shock in SHOCKS.values()], *shocks, *spare]}


def passages(setup: Setup) -> list[Passage]:
    span, cells = len(WIDTHS), cells_of(setup)
    settings = [_setting(name, value) for name, (_, value) in zip(SETTINGS, cells["settings"], strict=True)]
    headers, *shocks = cells["stresses"]
    looks = ["column_left", *["column_narrow"] * (span - 1)]
    stresses = [Row(40, list(map(Cell, headers, looks))), *map(_shock, shocks)]
    heading = Row(26, [Cell(words.say("assumptions.title"), "part", span=span)])
    above = [layout.caption(words.say(f"assumptions.{name}"), span).rows for name in cells]
    return [
        Passage([heading, *above[0], *settings], ("settings", 2, 2)),
        Passage([*above[1], *stresses], ("stresses", 1, span)),
        layout.text(words.say("assumptions.stresses_note"), columns=span),
        _glossary(),
    ]


def _glossary() -> Passage:
    span, room = len(WIDTHS), sum(WIDTHS[1:])
    rows = [
        Row(height_of(meaning, room), [Cell(term, "total_words"), Cell(meaning, "words", span=span - 1)])
        for term, meaning in words.section("glossary").values()
    ]
    return layout.caption(words.say("assumptions.glossary"), span).then(Passage(rows))


def _setting(name: str, value: Any) -> Row:
    setting = SETTINGS[name]
    cells = [
        Cell(setting.title, "words"),
        Cell(value, "typed", setting.number_format, 2, name, setting.allowed),
        Cell(setting.remark or None, "words_indented", span=len(WIDTHS) - 3),
    ]
    return Row(height_of(setting.title, WIDTHS[0]), cells)


def _shock(values: list[Any]) -> Row:
    def cell(value: Any, shock: Setting) -> Cell:
        look = "typed_words" if shock.number_format == TEXT else "typed"
        return Cell(value, look, shock.number_format, allowed=shock.allowed)

    height = max(height_of(str(values[place] or ""), WIDTHS[place]) for place in (0, -1))
    return Row(height, list(map(cell, values, SHOCKS.values())))
