"""Expected credit loss."""

import numpy as np

from xlcredit.calls.binding import from_arguments
from xlcredit.calls.declaration import Shape
from xlcredit.cells.arguments import Block, Choice, Labels, Number, Span
from xlcredit.cells.errors import NUM, InputError, shown
from xlcredit.cells.grid import Cells
from xlcredit.cells.lists import Rows, Texts, chosen
from xlcredit.fields.values import stage_of
from xlcredit.functions.common import LGD, NOT_NEGATIVE, PD, RHO, SHARE, or_else
from xlcredit.functions.provisions.curves import read_curves
from xlcredit.functions.provisions.grades import UNKNOWN, Grades
from xlcredit.functions.provisions.migration import (
    ECONOMY,
    GRADE_RHO,
    MATRIX_EXAMPLE,
    MIGRATION,
    Rated,
    factors_in,
    family,
    one_path,
)
from xlcredit.models.basel import corporate_correlation
from xlcredit.models.normal import Array
from xlcredit.models.provisions.credit_loss import (
    REPAYMENTS,
    ByGrade,
    Hazards,
    Scenarios,
    Terms,
    hazards_by_grade,
    loss_rates,
)
from xlcredit.models.provisions.migration import hazards_of_pd

_LONGEST = 100
_MOST_SCENARIOS = 100
_TYPED_ROUNDING = 1e-6  # three times 0.3333333 is 1
_SOURCE = "IFRS 9, section 5.5"

EAD = Number("ead", "Each loan's exposure today.", span=NOT_NEGATIVE).listed()
RATING = Labels("rating", "Each loan's rating today. Baa2 finds BBB. Stage 3 may have any.", as_typed=True)
LIFE = (
    LGD.listed(),
    Number(
        "maturity", "Years left. Stage 3 needs none.", span=Span(0, _LONGEST, years=True), gaps=True
    ).listed(),
    Number(
        "stage",
        '1 looks a year ahead, 2 to maturity, and 3 has defaulted. "Stage 2" will do.',
        span=Span(1, 3, whole=True),
        notation=stage_of,
    ).listed(),
)
_REPAYMENT = Choice("repayment", "", options=REPAYMENTS)
INTEREST = (
    Number("eir", "Effective interest rate, compounded yearly.", span=Span(-0.2, 1, share=True))
    .optional(0.0)
    .listed(),
    Labels("repayment", f"{_REPAYMENT.allowed}: one, or one per loan.").optional(when_omitted='"bullet"'),
)
SCENARIOS = (
    ECONOMY.called("economy", f"{ECONOMY.help} With weights, a row per scenario."),
    Number("weights", "The weight of each row of economy. They add up to 1.", span=SHARE)
    .optional(when_omitted="one scenario")
    .listed("scenario_rows"),
)


@from_arguments
def _terms(maturity: Array, stage: Array, eir: Array, repayment: Texts | None, rows: Rows) -> Terms:
    maturity, stage = rows.full(maturity), rows.full(stage)
    for row in np.flatnonzero(np.isnan(maturity) & (stage < 3))[:1]:
        raise InputError(f"maturity, row {rows.number(row)}: the cell is empty. Only stage 3 needs none.")
    words = np.array([""], dtype=object) if repayment is None else repayment
    return Terms(maturity, stage, rows.full(eir), chosen(_REPAYMENT, words, rows, if_empty="bullet"))


@from_arguments
def scenarios_of(economy: Cells | None, weights: Array) -> Scenarios:
    if np.isnan(weights).all():
        return Scenarios(one_path(economy, ", or give weights for its rows")[None], np.ones(1))
    if abs(np.nansum(weights) - 1) > _TYPED_ROUNDING:
        raise InputError(f"weights: they add up to {shown(np.nansum(weights))}, not 1.", NUM)
    if economy is None or (len(weights) == 1 and min(economy.shape) == 1):
        return Scenarios(one_path(economy)[None], np.ones(1))
    if economy.shape[0] != len(weights) or len(weights) > _MOST_SCENARIOS:
        raise InputError(
            f"economy has {economy.shape[0]:,} rows and weights has {len(weights):,}. Give a row for each "
            f"scenario, and at most {_MOST_SCENARIOS}."
        )
    factors = factors_in(economy)[:, : _LONGEST + 1]
    for row in np.flatnonzero(np.isnan(weights) & ~np.isnan(factors).all(axis=1))[:1]:
        raise InputError(f"weights, row {row + 1}: the cell is empty, but economy has a scenario there.")
    return Scenarios(factors[weights > 0], weights[weights > 0] / np.nansum(weights))


@family(
    EAD,
    PD.called("pd", "Probability of default in a plain year.").listed(),
    *LIFE,
    *INTEREST,
    RHO.optional(when_omitted="the Basel corporate correlation of each pd").listed(),
    *SCENARIOS,
    example='{1000;1000;500},0.02,0.4,{5;5;2},{1;2;3},0.06,"annuity"',
    source=_SOURCE,
    shape=Shape.COLUMN,
)
def cr_ecl(
    ead: Array, pd: Array, lgd: Array, terms: Terms, rho: Array, scenarios: Scenarios, rows: Rows
) -> Array:
    """Each loan's expected credit loss, lined up with the input rows,
    with pd the same in every plain year."""
    pd, rho = rows.full(pd), rows.full(or_else(rho, corporate_correlation(pd)))
    rates = loss_rates(terms, lambda loans, economy: hazards_of_pd(pd[loans], rho[loans], economy), scenarios)
    return rows.line_up(ead * lgd * rates)


@family(
    EAD,
    RATING,
    *LIFE,
    MIGRATION,
    *INTEREST,
    GRADE_RHO,
    *SCENARIOS,
    example=f'{{1000;800}},{{"A";"C"}},0.45,{{7;3}},{{1;2}},{MATRIX_EXAMPLE},0.05',
    source=_SOURCE,
    shape=Shape.COLUMN,
    most_calls=50,
)
def cr_rated_ecl(
    ead: Array, rating: Texts, lgd: Array, terms: Terms, rated: Rated, scenarios: Scenarios, rows: Rows
) -> Array:
    """Each loan's expected credit loss, lined up with the input rows,
    with PDs from a matrix of rating moves."""
    hazards = graded_hazards(rated.grades, rated.migration, rating, terms.stage, rows)
    return rows.line_up(ead * lgd * loss_rates(terms, hazards, scenarios))


@family(
    EAD,
    RATING,
    *LIFE,
    Block(
        "curves",
        "Cumulative PDs, with grades in the left column and whole years on the top row.",
        is_labelled=True,
    ),
    *INTEREST,
    RHO.optional(when_omitted="the Basel corporate correlation of each grade's first year"),
    *SCENARIOS,
    example='{1000;800},{"A";"B"},0.45,{7;3},2,{"Grade",1,3,5;"A",0.001,0.005,0.012;"B",0.02,0.075,0.13},0.05',
    source=_SOURCE,
    shape=Shape.COLUMN,
    most_calls=50,
)
def cr_curve_ecl(
    ead: Array,
    rating: Texts,
    lgd: Array,
    terms: Terms,
    curves: Cells,
    rho: float,
    scenarios: Scenarios,
    rows: Rows,
) -> Array:
    """Each loan's expected credit loss, lined up with the input rows,
    with your own cumulative PDs by grade and year."""
    hazards = graded_hazards(*read_curves(curves, rho), rating, terms.stage, rows)
    return rows.line_up(ead * lgd * loss_rates(terms, hazards, scenarios))


def graded_hazards(grades: Grades, source: ByGrade, rating: Texts, stage: Array, rows: Rows) -> Hazards:
    return hazards_by_grade([source], grade_places(grades, rating, stage == 3, rows))


def grade_places(grades: Grades, rating: Texts, in_default: np.ndarray, rows: Rows) -> np.ndarray:
    """Only a loan in default needs no grade."""
    grade = rows.full(grades.places(rating))
    for row in np.flatnonzero((grade == UNKNOWN) & ~in_default)[:1]:
        raise InputError(f"rating, row {rows.number(row)}: {grades.not_among(rows.full(rating)[row])}")
    return np.maximum(grade, 0)
