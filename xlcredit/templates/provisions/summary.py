"""The loans, their provision, and its parts."""

from xlcredit.cells.arguments import Span
from xlcredit.functions.common import SHARE
from xlcredit.models.provisions.credit_loss import REPAYMENTS
from xlcredit.pages.charts import Axis, Plot
from xlcredit.pages.items import Answer, Series
from xlcredit.pages.style import (
    AMOUNT,
    AMOUNT_SHORT,
    DECIMAL_1,
    DECIMAL_2,
    GENERAL,
    PERCENT,
    PERCENT_0,
    WHOLE,
)
from xlcredit.pages.template import Template
from xlcredit.templates import inputs
from xlcredit.templates.matrix import GRADES, SAMPLE_GRADES
from xlcredit.templates.provisions import sample

_ROOM = 50_000
_SCENARIOS = {"Good": (0.25, 1, 0.5, 0), "Base": (0.5, 0, 0, 0), "Bad": (0.25, -2, -1.5, -0.5)}


def _own(column: str) -> str:
    return f"TAKE({column},loan_rows)"


def _losses(scenarios: str = "economies,weights", stage: str = _own("stages")) -> str:
    loans = ",".join(map(_own, ("exposures", "ratings", "lgds", "maturities")))
    return (
        f"CR_RATED_ECL({loans},{stage},migration,{_own('eirs')},{_own('repayments')},correlation,{scenarios})"
    )


def _over(amount: str, exposure: str) -> str:
    return f"IF({exposure}=0,0,{amount}/{exposure})"


def add_summary(template: Template) -> None:
    note = (
        "Expected credit loss under IFRS 9. The loans, the matrix and the scenarios are invented: paste "
        "yours on the Loans and Matrix sheets."
    )
    page = template.page("Summary", "What provision does the book need?", note, (34, 15, 13, 11, 11, 14))
    in_stage_2 = _losses(stage='IF(stage_numbers="","",IF(stage_numbers=3,3,2))')
    page.answers(
        Answer("Exposure", f"=SUM({_own('exposures')})", "currency", AMOUNT, "exposure"),
        Answer("Provision", "=SUM(losses)", "currency", AMOUNT, "provision"),
        Answer("Coverage", f"={_over('provision', 'exposure')}", "of exposure", PERCENT, "coverage"),
        Answer(
            "If all performing loans were in stage 2",
            f"=SUM({in_stage_2})",
            "currency",
            AMOUNT,
            "all_in_stage_2",
        ),
    )
    page.verdict(
        '"The provision is "&FIXED(provision,0)&". With every performing loan in stage 2 it would be "&'
        'FIXED(all_in_stage_2,0)&"."',
        "first_loss",
    )
    page.heading("By stage")
    top = page.row + 2
    page.table(
        Series("Stage", [1, 2, 3], '"Stage "0'),
        Series("Exposure", "=SUMIF(stage_numbers,{row},exposures)", AMOUNT),
        Series("Provision", "=SUMIF(stage_numbers,{row},losses)", AMOUNT),
        Series("Coverage", [f"={_over(f'D{row}', f'C{row}')}" for row in range(top, top + 3)], PERCENT),
    )
    page.heading("Your scenarios (the yellow cells)")
    page.note(
        "The economy in each coming year: 0 is the median year, and -2.33 the worst in a hundred. Later "
        "years are plain."
    )
    page.define("economies", page.row + 1, 3, page.row + 3, 5)
    weights, *years = zip(*_SCENARIOS.values(), strict=True)
    page.table(
        Series("Scenario", list(_SCENARIOS), GENERAL, allowed=()),
        Series("Weight", weights, PERCENT_0, "weights", SHARE, plotted=False),
        *(
            Series(f"Year {i}", year, DECIMAL_2, allowed=Span(-10, 10), plotted=False)
            for i, year in enumerate(years, 1)
        ),
        Series(
            "Provision",
            [f"=SUM({_losses(f'CHOOSEROWS(economies,{i})')})" for i in (1, 2, 3)],
            AMOUNT,
            "by_scenario",
        ),
        plot=Plot(
            "Provision in each scenario",
            Axis("Scenario", GENERAL),
            Axis("Provision", AMOUNT_SHORT, low=0),
            bars=True,
        ),
        beside=page,
    )
    page.inputs(inputs.share("correlation", "Asset correlation", None, "empty: Basel's"), heading="A setting")


def add_by_rating(template: Template) -> None:
    page = template.page(
        "Ratings",
        "Which grades need the provision?",
        "In the order of the matrix. Stage 3 counts as default.",
        (16, 17, 17, 12),
    )
    page.spill(
        "by_rating",
        f"=LET(grade,{GRADES},key,CR_LIFETIME_PD(5,grade,migration),lent,SUMIF(five_year_pds,key,exposures),"
        f"lost,SUMIF(five_year_pds,key,losses),HSTACK(grade,lent,lost,{_over('lost', 'lent')}))",
        len(SAMPLE_GRADES),
        Series("Grade", None),
        Series("Exposure", None, AMOUNT),
        Series("Provision", None, AMOUNT),
        Series("Coverage", None, PERCENT),
    )


def add_loans(template: Template) -> None:
    note = (
        f"Paste up to {_ROOM:,} loans over the invented ones. An empty interest rate is 0, and an empty "
        "repayment is bullet."
    )
    page = template.page("Loans", "What does each loan need?", note, (24, 14, 10, 8, 9, 9, 9, 12, 14, 9, 10))
    page.answers(
        Answer(
            "Rows in the list", f'=MAX(2,(exposures&ratings<>"")*SEQUENCE({_ROOM}))', "", WHOLE, "loan_rows"
        ),
        heading="",
    )
    page.define("first_loss", page.row + 1, 9, page.row + 1, 9)
    names, exposures, ratings, lgds, years, stages, eirs, repayments = zip(*sample.loans(), strict=True)
    # At a PD of a half, two years lose 1/2 in stage 1, 3/4 in stage 2 and all in stage 3, however it is
    # spelt.
    stage = f'LET(lost,CR_ECL(1,0.5,1,2,{_own("stages")}),IF(lost="","",ROUND(4*lost-1,0)))'
    pd = f"CR_LIFETIME_PD(5,{_own('ratings')},migration)"
    page.entries(
        Series("Loan", names, GENERAL, allowed=()),
        Series("Exposure", exposures, AMOUNT, "exposures", Span(0)),
        Series("Rating", ratings, GENERAL, "ratings", ()),
        Series("LGD", lgds, PERCENT_0, "lgds", SHARE),
        Series("Years left", years, DECIMAL_1, "maturities", Span(0, 100)),
        Series("Stage", stages, GENERAL, "stages", ()),
        Series("Interest (EIR)", eirs, PERCENT, "eirs", Span(-0.2, 1)),
        Series("Repayment", repayments, GENERAL, "repayments", REPAYMENTS),
        Series("Provision", f"={_losses()}", AMOUNT, "losses"),
        Series("Stage, as read", f"={stage}", WHOLE),
        Series(
            "PD in five years",
            f'=IF(stage_numbers="","",IF(stage_numbers=3,1,{pd}))',
            PERCENT,
            "five_year_pds",
        ),
        room=_ROOM,
    )
    template.book.define_name("stage_numbers", f"={page.whole_spill(4, 10)}")
