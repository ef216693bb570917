"""What an auditor asks for beside the provision: the reasons for the stages, and a back-test of the PDs."""

from xlcredit.cells.arguments import Span
from xlcredit.functions.common import NOT_NEGATIVE, SHARE
from xlcredit.pages.items import Answer, Series
from xlcredit.pages.style import (
    AMOUNT,
    DECIMAL_1,
    DECIMAL_2,
    GENERAL,
    PERCENT,
    PERCENT_0,
    PERCENT_1,
    WHOLE,
)
from xlcredit.pages.template import Template
from xlcredit.templates import inputs

_PUBLISHED = (0.0083, 0.0095, 0.0129)  # Pluto and Tasche (2005): few defaults, independent, at 90%


def add_stages(template: Template) -> None:
    note = "A few invented loans, staged by the usual rules and provided for on your own cumulative PDs."
    page = template.page("Stages", "Which stage is a loan in, and why?", note, (12, 30, *(12,) * 5))
    page.heading("Your cumulative PDs")
    curves = [["Grade", 1, 3, 5], ["A", 0.002, 0.009, 0.02], ["B", 0.02, 0.075, 0.13]]
    page.define("own_curves", page.row, 1, page.row + len(curves) - 1, len(curves[0]))
    for row, cells in enumerate(curves):
        for column, cell in enumerate(cells, 1):
            page.put(page.row + row, column, cell, "input", PERCENT if row else GENERAL)
    page.row += len(curves) + 1
    page.heading("The loans")
    page.table(
        Series("Grade", ["A", "B", "B", "B"], GENERAL, "staged_grades", ()),
        Series("Exposure", [900_000, 400_000, 250_000, 80_000], AMOUNT, "staged_eads", NOT_NEGATIVE),
        Series("LGD", [0.45] * 4, PERCENT_0, "staged_lgds", SHARE),
        Series("Years left", [4, 5, 2, 3], DECIMAL_1, "staged_years", Span(0, 100)),
        Series("PD", [0.002, 0.02, 0.02, 0.02], PERCENT, "staged_pds", SHARE),
        Series("PD at origination", [0.002, 0.004, 0.02, 0.02], PERCENT, "first_pds", SHARE),
        Series("Days past due", [0, 0, 45, 120], WHOLE, "staged_days", NOT_NEGATIVE),
    )
    page.heading("Their stages and provisions")
    staged = "CR_STAGE(staged_pds,first_pds,staged_days)"
    losses = "=CR_CURVE_ECL(staged_eads,staged_grades,staged_lgds,staged_years,found_stages,own_curves)"
    page.table(
        Series("Stage", f"=CHOOSECOLS({staged},1)", WHOLE, "found_stages"),
        Series("Why", f"=CHOOSECOLS({staged},2)", GENERAL),
        Series("Provision", losses, AMOUNT, "staged_losses"),
        height=4,
    )


def add_back_test(template: Template) -> None:
    note = (
        "The borrowers and defaults are Pluto and Tasche's (2005) example, and the PDs are invented. "
        "The prudent PD is the highest that so few defaults, in a grade and all worse ones, still allow."
    )
    page = template.page("Back-test", "Were the PDs right?", note, (34, *(14,) * 4))
    page.inputs(
        inputs.share("prudence", "Confidence of the prudent PD", 0.9),
        inputs.share("test_rho", "Asset correlation", 0.12),
    )
    page.heading("A year's defaults, best grade first")
    page.table(
        Series("Grade", ["A", "B", "C"], GENERAL, "tested_grades", ()),
        Series("Borrowers", [100, 400, 300], AMOUNT, "tested_borrowers", NOT_NEGATIVE),
        Series("Defaults", [0, 2, 1], AMOUNT, "tested_defaults", NOT_NEGATIVE),
        Series("PD", [0.001, 0.002, 0.005], PERCENT, "tested_pds", SHARE),
    )
    counts = "tested_defaults,tested_borrowers"
    page.heading("A chance below 5% says that the PD was too low")
    page.table(
        Series("Grade", "=tested_grades"),
        Series("Chance of so many", f"=CR_PD_TEST({counts},tested_pds,test_rho)", PERCENT_1, "test_chances"),
        Series("Prudent PD", f"=CR_PRUDENT_PD({counts},prudence,test_rho)", PERCENT, "prudent_pds"),
        Series(
            "The same, if independent", f"=CR_PRUDENT_PD({counts},prudence,0)", PERCENT, "independent_pds"
        ),
        Series("The paper's, for its example", _PUBLISHED, PERCENT),
        height=3,
    )
    area = f"CR_AUC(tested_pds,{counts})"
    page.answers(
        Answer("Area under the ROC curve", f"=INDEX({area},1)", "0.5 is chance", DECIMAL_2, "roc_area"),
        Answer("Its standard error", f"=INDEX({area},3)", "number", DECIMAL_2),
        heading="Do the grades rank?",
    )
