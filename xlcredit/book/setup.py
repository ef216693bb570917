"""What a book is measured under, beside its loans: settings, a scale, matrices and stresses."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from xlcredit.book.choices import NONE, Choices
from xlcredit.book.rating_scale import EXAMPLE, RatingScale
from xlcredit.book.side_files import CellRows, block_of
from xlcredit.cells.grid import Cells
from xlcredit.cells.text import label_key, read_number
from xlcredit.fields.settings import SETTINGS, label_of
from xlcredit.functions.loan_book.blocks import Columns, loans_of
from xlcredit.functions.loan_book.position import Outlooks, position_of
from xlcredit.models.loan_book import stage
from xlcredit.models.loan_book.position import Position
from xlcredit.models.loan_book.settings import Settings, Shock, StagingPolicy
from xlcredit.models.provisions.staging import Thresholds

BLOCKS = {
    "sector-corr": "sector_matrix",
    "scenarios": "scenarios",
    "migration": "migration",
    "pd-curves": "pd_curves",
}
_NUMBERS = {
    "confidence": "confidence",
    "lgd-sd": "lgd_sd",
    "tier1": "tier1",
    "cost-of-capital": "cost_of_capital",
    "bearable-loss": "bearable_loss",
    **{name.replace("_", "-"): name for name in Thresholds._fields},
}


@dataclass(frozen=True)
class Setup:
    settings: Settings = Settings()
    scale: RatingScale = EXAMPLE
    blocks: Mapping[str, CellRows] = field(default_factory=dict)  # by the names in BLOCKS
    shocks: Sequence[Shock] = ()

    def cells(self, name: str) -> Cells | None:
        return Cells.of(self.blocks[name]) if self.blocks.get(name) else None

    def position(self, columns: Columns) -> Position:
        outlooks = Outlooks(*map(self.cells, ("scenarios", "migration", "pd_curves")))
        return position_of(loans_of(columns), self.settings, self.scale, outlooks)

    def chosen(self, choices: Choices) -> "Setup":
        """A flag wins over what was carried."""
        settings: dict[str, Any] = {}
        blocks = dict(self.blocks)
        numbers = _NUMBERS | (
            {"sector-corr": "sector_correlation"}
            if read_number(choices.get("sector-corr") or "") is not None
            else {}
        )
        if "migration" in choices or "pd-curves" in choices:
            blocks |= {"migration": (), "pd_curves": ()}
        for flag, name in numbers.items():
            if flag in choices:
                settings[name] = choices.number(flag, SETTINGS[name].allowed)  # type: ignore[arg-type]
        for flag, name in BLOCKS.items():
            if flag in choices:
                blocks[name] = (
                    () if flag in numbers or choices.get(flag) == "none" else block_of(flag, choices)
                )
        if "separate" in choices or "separate" in choices.undone:
            settings["join_names"] = "separate" not in choices
        settings["repayment"] = choices.get("repayment") or self.settings.repayment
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


# The settings that follow from the file unless they were typed, each with the flags that speak of it.
IMPLIED = {
    "staging": ("staging", "dpd", "origination-pd", "watch"),
    "use_collateral": ("collateral",),
    "stage_3_defaults": ("defaulted",),
    "parents_by_number": ("group",),
}


def implied_staging(choices: Choices, listed: np.ndarray | None) -> StagingPolicy:
    """`listed` are the file's own stages."""
    if choices.get("staging") == "higher":
        return "higher"
    return stage.usual_policy(listed, any(choices.of(name) not in (None, NONE) for name in stage.SIGNS))


def _usual_shocks(position: Position) -> list[Shock]:
    loans, sector = position.loans, position.loans.label("sector")
    shocks = [
        Shock("PDs double", pd_factor=2.0),
        Shock("LGD rises", lgd_rise=0.1),
        Shock("Correlation rises", rho_rise=0.1),
        Shock("Largest borrower defaults", largest_defaults=True),
        Shock("All down one notch", notches=1.0),
    ]
    if loans.has("sector"):
        largest = sector.names[np.bincount(sector.codes + 1, position.ead * (position.pd < 1))[1:].argmax()]
        shocks.append(Shock("PDs triple in one sector", pd_factor=3.0, sector=label_of(largest)))
    if loans.has("collateral"):
        shocks.append(Shock("Collateral falls", collateral_fall=0.3))
        shocks.append(Shock("Collateral falls and PDs double", collateral_fall=0.3, pd_factor=2.0))
    if loans.has("guaranteed"):
        shocks.append(Shock("Guarantors fail", guarantors_fail=True))
    return shocks
