"""Who uses the capital, and what sectors save."""

from xlcredit.templates import inputs
from xlcredit.templates.kit.charts import Axis, Plot
from xlcredit.templates.kit.pages import Answer, Series, Template
from xlcredit.templates.kit.style import (
    AMOUNT,
    GENERAL,
    PERCENT_1,
)
from xlcredit.templates.loan_book.summary import UNIT, figure

_SECTORS_LISTED = 12
_LARGEST_LISTED = 10


def add_contributors(template: Template, book: str) -> None:
    note = "Each loan's share of VaR with the granularity adjustment. The shares of all loans add up to it."
    page = template.page("Contributors", "Which loans use the most capital?", note, (32, 16, 16, 12))
    ranked = (
        f'=LET(_xlpm.all,CR_CONTRIBUTIONS({book}),_xlpm.parts,IF(_xlpm.all="",0,_xlpm.all),'
        'TAKE(SORT(HSTACK(Loans[Borrower]&"",Loans[EAD],_xlpm.parts,_xlpm.parts/SUM(_xlpm.parts)),3,-1),'
        f"MIN({_LARGEST_LISTED},ROWS(Loans[EAD]))))"
    )
    page.table(
        Series("Borrower", ranked),
        Series("Exposure", None, AMOUNT, plotted=False),
        Series("Contribution", None, AMOUNT),
        Series("Share", None, PERCENT_1, plotted=False),
        height=_LARGEST_LISTED,
        plot=Plot(
            "The largest contributions",
            Axis("Borrower", GENERAL),
            Axis("Contribution to VaR", AMOUNT),
            bars=True,
        ),
    )


def add_sectors(template: Template, loans: str, pd: str, obligor: str) -> None:
    note = (
        "One factor per sector, by Pykhtin's approximation. "
        "Compare it with the adjusted VaR on the Summary sheet."
    )
    page = template.page("Sectors", "What if the sectors do not all have their bad year together?", note)
    page.inputs(inputs.share("sector_correlation", "Correlation between sectors", 0.6))
    sector = 'IF(Loans[EAD]="","",IF(Loans[Sector]="","No sector",Loans[Sector]))'
    rho = f'IF(correlation="",IFERROR(CR_IRB_CORRELATION({pd}),""),correlation)'
    arguments = f"{loans},{rho},{sector},sector_correlation,confidence,lgd_sd,1,{obligor}"
    page.answers(
        Answer("VaR with sectors", f"=CR_MULTIFACTOR_VAR({arguments})", UNIT, AMOUNT, "sector_var"),
        Answer("VaR with one economy, adjusted", f"={figure(7)}", UNIT, AMOUNT, "one_economy_var"),
    )
    page.verdict(
        '"Spreading over sectors lowers VaR by "&FIXED(100*(1-sector_var/one_economy_var),1)&"%."',
        "sector_var",
    )
    page.heading(f"Exposure by sector (the first {_SECTORS_LISTED} by name)")
    names = 'SORT(UNIQUE(IF(Loans[Sector]="","No sector",Loans[Sector])))'
    exposure = 'SUM(IF(IF(Loans[Sector]="","No sector",Loans[Sector])={row},Loans[EAD],0))'
    first = page.row + 2
    page.table(
        Series("Sector", [f'=IFERROR(INDEX({names},{i + 1}),"")' for i in range(_SECTORS_LISTED)]),
        Series("Exposure", f'=IF({{row}}="","",{exposure})', AMOUNT),
        Series(
            "Share",
            [f'=IF(C{first + i}="","",C{first + i}/exposure)' for i in range(_SECTORS_LISTED)],
            PERCENT_1,
            plotted=False,
        ),
        plot=Plot("Exposure by sector", Axis("Sector", GENERAL), Axis("Exposure", AMOUNT), bars=True),
        beside=page,
    )
