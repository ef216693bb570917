"""What a book is measured under, beside its loans: settings, a scale, matrices and stresses."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from xlcredit import words
from xlcredit.book.choices import NONE, Choices
from xlcredit.book.findings import Finding, first_few
from xlcredit.book.rating_scale import EXAMPLE, RatingScale
from xlcredit.book.side_files import CellRows, block_of
from xlcredit.cells.arguments import Span
from xlcredit.cells.errors import shown
from xlcredit.cells.grid import Cells
from xlcredit.cells.text import label_key, read_number
from xlcredit.fields.settings import FLAG_OF, SETTINGS, YES_OR_NO, label_of
from xlcredit.functions.common import SHARE
from xlcredit.functions.loan_book import appetite, overrides, targets
from xlcredit.functions.loan_book.blocks import Columns, loans_of
from xlcredit.functions.loan_book.position import Outlooks, between_sectors, position_of
from xlcredit.models.loan_book import stage
from xlcredit.models.loan_book.appetite import Limit
from xlcredit.models.loan_book.change import Change
from xlcredit.models.loan_book.overrides import IN_MONEY, Override
from xlcredit.models.loan_book.position import Position
from xlcredit.models.loan_book.result import Result
from xlcredit.models.loan_book.settings import Settings, Shock, StagingPolicy

BLOCKS = {
    "sector-corr": "sector_matrix",
    "scenarios": "scenarios",
    "migration": "migration",
    "pd-curves": "pd_curves",
    "overrides": "overrides",
    "appetite": "appetite",
}

LISTS = ("overrides", "appetite")  # of those, the ones with known headers
_IN_MONEY = ("tier1", "bearable_loss")


@dataclass(frozen=True)
class Setup:
    settings: Settings = Settings()
    scale: RatingScale = EXAMPLE
    blocks: Mapping[str, CellRows] = field(default_factory=dict)  # by the names in BLOCKS
    shocks: Sequence[Shock] = ()

    def cells(self, name: str) -> Cells | None:
        return Cells.of(self.blocks[name]) if self.blocks.get(name) else None

    @cached_property
    def overrides(self) -> list[Override]:
        return overrides.overrides_in(self.blocks.get("overrides") or ())

    @cached_property
    def limits(self) -> list[Limit]:
        return appetite.limits_in(self.blocks.get("appetite") or ())

    def with_limits(self, kept: Sequence[Limit]) -> "Setup":
        return replace(self, blocks={**self.blocks, "appetite": appetite.as_rows(kept) if kept else ()})

    def with_overrides(self, kept: Sequence[Override]) -> "Setup":
        return replace(self, blocks={**self.blocks, "overrides": overrides.as_rows(kept) if kept else ()})

    @property
    def breakdowns(self) -> list[str]:
        """The columns of labels that its rows speak of."""
        columns = [own.target.column for own in self.overrides] + [own.target.column for own in self.limits]
        return list(dict.fromkeys(column.text for column in columns if not targets.needs_no_column(column)))

    def times(self, factor: float) -> "Setup":
        """With its amounts in another money."""
        settings = {name: value * factor for name in _IN_MONEY if (value := getattr(self.settings, name))}
        converted = [
            replace(own, value=own.value * factor) if own.sets in IN_MONEY else own for own in self.overrides
        ]
        limits = [
            replace(own, amber=own.amber and own.amber * factor, limit=own.limit * factor)
            if appetite.is_amount(own)
            else own
            for own in self.limits
        ]
        return replace(
            self.with_overrides(converted).with_limits(limits), settings=replace(self.settings, **settings)
        )

    def without_amounts(self) -> "Setup":
        """For a book in another currency."""
        kept = self.with_overrides([own for own in self.overrides if own.sets not in IN_MONEY])
        kept = kept.with_limits([own for own in self.limits if not appetite.is_amount(own)])
        return replace(kept, settings=replace(self.settings, tier1=None, bearable_loss=None))

    def position(self, columns: Columns, as_of: float | None = None) -> Position:
        return overrides.overridden(
            self.as_modelled(columns), [own for own in self.overrides if not own.has_lapsed(as_of)]
        )

    def as_modelled(self, columns: Columns) -> Position:
        outlooks = Outlooks(*map(self.cells, ("scenarios", "migration", "pd_curves")))
        return position_of(loans_of(columns), self.settings, self.scale, outlooks)

    def result(
        self, position: Position, since: Change | None = None, stated: Mapping[str, float] | None = None
    ) -> Result:
        between = between_sectors(self.cells("sector_matrix"), self.settings)
        return Result(position, between, self.shocks, since, stated or {}, self.limits, appetite.covered)

    def chosen(self, choices: Choices) -> "Setup":
        """A flag wins over what was carried."""
        settings = {name: _setting(name, choices) for name in SETTINGS if FLAG_OF[name] in choices}
        if "separate" in choices or "separate" in choices.undone:
            settings["join_names"] = "separate" not in choices
        blocks = dict(self.blocks)
        if "migration" in choices or "pd-curves" in choices:
            blocks |= {"migration": (), "pd_curves": ()}
        for flag, name in BLOCKS.items():
            if flag == "sector-corr" and read_number(choices.get(flag) or "") is not None:
                settings["sector_correlation"], blocks[name] = choices.number(flag, SHARE), ()
            elif flag in choices:
                blocks[name] = () if choices.get(flag) == NONE else block_of(flag, choices)
        if "sector-correlation" in choices and "sector-corr" not in choices:
            blocks["sector_matrix"] = ()
        return replace(self, settings=replace(self.settings, **settings), blocks=blocks)

    def with_usual_shocks(self, position: Position) -> "Setup":
        """Those that were carried, if their sectors are still there, and the usual ones by other names."""
        sectors = position.loans.label("sector").filled()
        kept = [shock for shock in self.shocks if shock.sector is None or sectors.bears(shock.sector).any()]
        names = {label_key(shock.name) for shock in kept}
        return replace(
            self,
            shocks=[*kept, *(own for own in _usual_shocks(position) if label_key(own.name) not in names)],
        )


def blocks_read(choices: Choices, setup: Setup) -> Iterator[Finding]:
    for flag, name in BLOCKS.items():
        if flag in choices and (block := setup.blocks.get(name)) and name not in LISTS:
            first_row = first_few([shown(cell) for cell in block[0] if cell is not None])
            facts = {
                "file": Path(choices.get(flag) or "").name,
                "size": f"{len(block)} rows of {len(block[0])} columns",
            }
            yield Finding("block_read", facts | {"columns": first_row})


def _setting(name: str, choices: Choices) -> Any:
    allowed, flag = SETTINGS[name].allowed, FLAG_OF[name]
    if isinstance(allowed, Span):
        may_be_empty = getattr(Settings, name) is None
        return None if may_be_empty and choices.get(flag) == NONE else choices.number(flag, allowed)
    return choices.get(flag) == "yes" if allowed == YES_OR_NO else choices.get(flag)


# The settings that follow from the file unless they were typed, each with the flags that speak of it.
IMPLIED = {
    "staging": ("staging", "dpd", "origination-pd", "watch", "forborne"),
    "written_off_runs": ("written-off",),
    "recovered_runs": ("recovered",),
    "use_collateral": ("collateral",),
    "stage_3_defaults": ("defaulted",),
    "parents_by_number": ("group",),
}


def flagged(choices: Choices) -> list[str]:
    """Those of IMPLIED that have been set by their own flag. That of the stages only confirms them."""
    return [name for name in IMPLIED if name != "staging" and FLAG_OF[name] in choices]


def implied_staging(choices: Choices, listed: np.ndarray | None) -> StagingPolicy:
    """`listed` are the file's own stages."""
    if (asked := choices.get("staging")) in ("rules", "higher"):
        return "rules" if asked == "rules" else "higher"
    return stage.usual_policy(listed, any(choices.of(name) not in (None, NONE) for name in stage.SIGNS))


def _usual_shocks(position: Position) -> list[Shock]:
    loans, sector = position.loans, position.loans.label("sector")
    shocks = [
        _usual("pds", pd_factor=2.0),
        _usual("lgd", lgd_rise=0.1),
        _usual("correlation", rho_rise=0.1),
        _usual("largest", largest_defaults=True),
        _usual("notch", notches=1.0),
    ]
    if loans.has("sector"):
        largest = sector.names[np.bincount(sector.codes + 1, position.ead * (position.pd < 1))[1:].argmax()]
        shocks.append(_usual("sector", pd_factor=3.0, sector=label_of(largest)))
    if position.cover.has_collateral:
        shocks.append(_usual("collateral", collateral_fall=0.3))
        shocks.append(_usual("collateral_and_pds", collateral_fall=0.3, pd_factor=2.0))
    if loans.has("guaranteed"):
        shocks.append(_usual("guarantors", guarantors_fail=True))
    return shocks


def _usual(name: str, **shocks: Any) -> Shock:
    return Shock(words.say(f"usual_shock.{name}"), **shocks)
