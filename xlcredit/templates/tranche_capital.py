"""tranche-capital.xlsx: one tranche under three methods, and Ando's figures 31 to 39."""

from collections.abc import Mapping

from xlcredit.cells.arguments import Span
from xlcredit.pages.charts import Axis, Plot
from xlcredit.pages.checks import Check, add_paper_sheet
from xlcredit.pages.items import Answer, Input, Series
from xlcredit.pages.style import AMOUNT, DECIMAL_1, PERCENT, PERCENT_0, PERCENT_1
from xlcredit.pages.template import Page, Template
from xlcredit.templates import inputs

PAPER = "Ando (2005)"
CHECKS = (
    *(
        Check(
            f"Figure 32: capital of the whole pool, rho_x {rho_x:.0%}",
            printed,
            f"=CR_TRANCHE_KPD(0,1,0.01,0.4,0.2,{rho_x})",
        )
        for rho_x, printed in ((1, "5.82%"), (0.98, "5.70%"), (0.9, "5.24%"))
    ),
    Check(
        "Equation 5-36: all tranches add up to the pool's capital",
        "5.82%",
        "=CR_TRANCHE_KGJ_EXACT(0,1,0.0582,0.4,100)",
        remark="Equations 5-35 and 5-36 print the attachment point as the integral's upper end. "
        "It must be 1.",
    ),
)
_POOL_SIZES = {"16 loans": "16", "100 loans": "100", "1,000 loans": "1000", "Infinitely many": ""}
_LEVEL = Axis("Attachment point", PERCENT_1, low=0)
_WIDTHS = (13,) * 6


def build() -> Template:
    template = Template("Tranche capital")
    question = _question(template)
    page = template.page(
        "Profile",
        "How does capital fall as a tranche gets more senior?",
        "Marginal capital for your pool. The chart is on the Question sheet.",
        _WIDTHS[:4],
    )
    page.table(
        Series("Attachment point", "=SEQUENCE(31,1,0)*MIN(pool_capital*3,1)/30", PERCENT),
        *(Series(name, formula, PERCENT_1) for name, formula in _methods("{x}", "{x}").items()),
        height=31,
        plot=Plot(
            "Capital of a thin tranche, by seniority",
            _LEVEL,
            Axis("Capital per unit of tranche", PERCENT_0, low=0, high=1),
        ),
        beside=question,
    )
    _own_pool(template)
    _pykhtin_dev(template)
    _gordy_jones(template)
    add_paper_sheet(template, PAPER, CHECKS)
    return template


def _methods(attach: str, detach: str) -> dict[str, str]:
    return {
        "Pykhtin-Dev": f"=CR_TRANCHE_KPD({attach},{detach},loan_pd,loan_lgd,correlation,rho_x,"
        "0.999,loans,lgd_sd)",
        "Gordy-Jones": f"=CR_TRANCHE_KGJ({attach},{detach},pool_capital,loan_lgd,loans,lgd_sd)",
        "SEC-IRBA": f'=0.08*CR_SEC_IRBA({attach},{detach},pool_capital,loan_lgd,loans,maturity,senior="yes")',
    }


def _question(template: Template) -> Page:
    page = template.page(
        "Question",
        "How much capital does my tranche need?",
        "A pool of equal loans, at 99.9% over one year. Capital includes expected loss.",
    )
    page.inputs(
        inputs.share("attach", "The tranche starts losing at", 0.05, "of the pool"),
        inputs.share("detach", "It is wiped out at", 0.08, "of the pool"),
        inputs.years("maturity", "Its maturity (SEC-IRBA)", 3),
        inputs.yes_or_no("senior", "It is the senior tranche (SEC-IRBA)", False),
        Input("loans", "Loans in the pool", 100, "number", AMOUNT, Span(1, 2e6, whole=True)),
        inputs.share("loan_pd", "PD", 0.01),
        inputs.share("loan_lgd", "Mean LGD", 0.4, "of exposure"),
        inputs.share("lgd_sd", "Standard deviation of LGD", 0.25, "of exposure"),
        inputs.share("correlation", "Asset correlation", 0.2),
        inputs.share("rho_x", "Squared correlation with your book (rho_x)", 0.9, "81% for 0.9"),
    )
    unit = "of the tranche"
    page.answers(
        Answer(
            "Capital of the whole pool",
            "=CR_VASICEK_VAR(1,loan_pd,loan_lgd,correlation)",
            "of the pool",
            PERCENT,
            "pool_capital",
        ),
        Answer(
            "Expected loss",
            "=CR_TRANCHE_EL(attach,detach,loan_pd,loan_lgd,correlation,loans,lgd_sd)",
            unit,
            PERCENT,
            "tranche_el",
        ),
        *(
            Answer(f"Capital by {name}", formula, unit, PERCENT, f"capital_{i}")
            for i, (name, formula) in enumerate(_methods("attach", "detach").items())
        ),
    )
    capitals = "capital_0,capital_1,capital_2"
    page.verdict(
        f'"The methods ask for "&FIXED(100*MIN({capitals}),1)&"% to "&FIXED(100*MAX({capitals}),1)&"% of '
        'the tranche."',
        "pool_capital",
        "tranche_el",
        "capital_1",
    )
    return page


def _own_pool(template: Template) -> None:
    page = template.page(
        "Your pool",
        "What does the same tranche need if the loans differ?",
        "Paste up to 5,000 loans over the invented ones. The tranche, the correlation and the deviation of "
        "LGD are those of the Question sheet. The approximations see only the pool's averages.",
    )
    average_pd = "SUMPRODUCT(pool_ead,pool_pd,pool_lgd)/SUMPRODUCT(pool_ead,pool_lgd)"
    kirb = "CR_VASICEK_VAR(pool_ead,pool_pd,pool_lgd,correlation)/SUM(pool_ead)"
    page.answers(
        Answer(
            "Effective number of loans", "=CR_EFFECTIVE_NUMBER(pool_ead)", "number", DECIMAL_1, "own_loans"
        ),
        Answer("Mean PD", f"={average_pd}", "per cent", PERCENT, "own_pd"),
        Answer("Mean LGD", "=SUMPRODUCT(pool_ead,pool_lgd)/SUM(pool_ead)", "of exposure", PERCENT, "own_lgd"),
        Answer("Capital of the whole pool", f"={kirb}", "of the pool", PERCENT, "own_kirb"),
        heading="The pool",
    )
    true = "=CR_BOOK_TRANCHE(attach,detach,pool_ead,pool_pd,pool_lgd,correlation,{},lgd_sd)"
    formulas = {
        "Expected loss, loan by loan": true.format(""),
        "Capital, loan by loan": true.format("0.999"),
        "Capital by Pykhtin-Dev": "=CR_TRANCHE_KPD(attach,detach,own_pd,own_lgd,correlation,rho_x,"
        "0.999,ROUND(own_loans,0),lgd_sd)",
        "Capital by Gordy-Jones": "=CR_TRANCHE_KGJ(attach,detach,own_kirb,own_lgd,own_loans,lgd_sd)",
        "Capital by SEC-IRBA": "=0.08*CR_SEC_IRBA(attach,detach,own_kirb,own_lgd,own_loans,"
        'maturity,senior="yes")',
    }
    page.answers(
        *(
            Answer(label, formula, "of the tranche", PERCENT, f"own_{i}")
            for i, (label, formula) in enumerate(formulas.items())
        ),
        heading="The tranche",
    )
    page.verdict(
        '"Loan by loan the tranche needs "&FIXED(100*own_1,1)&"%. That takes the pool to '
        'move wholly with your own book, as rho_x of 100% does."',
        "own_1",
    )
    page.heading("The loans")
    page.entries(
        Series("EAD", [round(900 * 0.9**i, -1) for i in range(24)], AMOUNT, "pool_ead", Span(0)),
        Series("PD", [0.004, 0.01, 0.02, 0.006] * 6, PERCENT, "pool_pd", Span(0, 1)),
        Series("LGD", [0.45, 0.4, 0.35] * 8, PERCENT_0, "pool_lgd", Span(0, 1)),
        room=5000,
    )


def _levels(top: float) -> Series:
    """So few that two figures print on a page."""
    return Series("Attachment point", [round(top * i / 12, 6) for i in range(13)], PERCENT)


def _marginal(page: Page, heading: str, top: float, calls: Mapping[str, str], what: str = "capital") -> None:
    """Each call has {} where the tranche's two ends go."""
    series = (Series(name, "=" + call.replace("{}", "{x},{x}"), PERCENT_1) for name, call in calls.items())
    page.figure(
        heading,
        "",
        Plot(f"Marginal {what}", _LEVEL, Axis("Per unit of tranche", PERCENT_0, low=0, high=1)),
        _levels(top),
        *series,
    )


def _cumulative(page: Page, heading: str, top: float, calls: Mapping[str, str]) -> None:
    series = (Series(name, "={x}*" + call.replace("{}", "0,{x}"), PERCENT) for name, call in calls.items())
    page.figure(
        heading,
        "",
        Plot("Cumulative capital", _LEVEL, Axis("As a share of the pool", PERCENT_1, low=0)),
        _levels(top),
        *series,
    )


def _both(page: Page, heading: str, top: float, calls: Mapping[str, str]) -> None:
    _marginal(page, f"{heading}, marginal", top, calls)
    _cumulative(page, f"{heading}, cumulative", top, calls)


def _pykhtin_dev(template: Template) -> None:
    note = (
        "PD 1%, LGD 40%, correlation 20%. In finite pools LGD has a standard deviation of 25%, and rho_x "
        "is 90%."
    )
    page = template.page("Pykhtin-Dev", "What does Pykhtin and Dev's method give?", note, _WIDTHS)
    by_link = {f"rho_x {rho_x:.0%}": f"CR_TRANCHE_KPD({{}},0.01,0.4,0.2,{rho_x})" for rho_x in (1, 0.98, 0.9)}
    _marginal(page, "Figure 31", 0.12, by_link | {"Expected loss": "(1-CR_VASICEK_CDF({x},0.01,0.2,0.4))"})
    _cumulative(page, "Figure 32", 0.12, by_link)
    _marginal(
        page,
        "Figure 33",
        0.036,
        {name: f"CR_TRANCHE_EL({{}},0.01,0.4,0.2,{n},0.25)" for name, n in _POOL_SIZES.items()},
        "expected loss",
    )
    for figure, pd, top in ((34, 0.01, 0.15), (35, 0.001, 0.036)):
        _both(
            page,
            f"Figure {figure}: PD {pd:.1%}",
            top,
            {
                name: f"CR_TRANCHE_KPD({{}},{pd},0.4,0.2,0.9,0.999,{n},0.25)"
                for name, n in _POOL_SIZES.items()
            },
        )


def _gordy_jones(template: Template) -> None:
    note = (
        "LGD 40% with a standard deviation of 25%, correlation 20%. Unless varied: 100 loans, and tau 1,000."
    )
    page = template.page("Gordy-Jones", "What does Gordy and Jones's method give?", note, _WIDTHS)
    pools = [(pd, top, f"CR_VASICEK_VAR(1,{pd},0.4,0.2)") for pd, top in ((0.01, 0.15), (0.001, 0.036))]
    for figure, (pd, top, kirb) in enumerate(pools, 36):
        calls = {
            f"tau {tau:,}": f"CR_TRANCHE_KGJ({{}},{kirb},0.4,100,0.25,{tau})" for tau in (100, 1000, 10000)
        }
        _both(
            page,
            f"Figure {figure}: PD {pd:.1%}",
            top,
            calls | {"tau 1,000, exact": f"CR_TRANCHE_KGJ_EXACT({{}},{kirb},0.4,100,0.25)"},
        )
    for figure, (pd, top, kirb) in enumerate(pools, 38):
        _both(
            page,
            f"Figure {figure}: PD {pd:.1%}",
            top,
            {name: f"CR_TRANCHE_KGJ({{}},{kirb},0.4,{n},0.25)" for name, n in _POOL_SIZES.items()},
        )
