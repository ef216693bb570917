"""top-up-loan.xlsx: should the bank lend more?"""

from xlcredit.functions.common import RATE_SPAN, SHARE
from xlcredit.pages.charts import Axis, Plot
from xlcredit.pages.checks import Check, add_paper_sheet
from xlcredit.pages.items import Answer, Series
from xlcredit.pages.style import AMOUNT, AMOUNT_2, DECIMAL_1, PERCENT, PERCENT_0, PERCENT_1, TEXT
from xlcredit.pages.template import Template
from xlcredit.templates import inputs
from xlcredit.templates.topup_tables import FIRM, TABLE_1, TABLE_2, TABLE_3, TABLE_A_1

PAPER = "the additional-loan paper"
_FIRM = ",".join(map(str, FIRM))
_LATE = (
    'The table puts the whole shock after the review ("late"). '
    'Letting it build up from today ("spread") gives 27.48.'
)
# For each table: its rows, and for each column a heading, a formula of the assets, and how it is printed.
_TABLES = {
    "Table 1": (
        TABLE_1,
        [
            (name, f"INDEX(CR_TOPUP_REVIEW({{row}},{_FIRM}),1,{i})", ".2%" if i > 3 else ".2f")
            for i, name in enumerate(("Extra loan", "EL with", "EL without", "PD with", "PD without"), 1)
        ],
    ),
    "Table 2": (
        TABLE_2,
        [
            (name, f"CR_TOPUP_EL({{row}},{_FIRM},{flag})", ".2f")
            for name, flag in (("EL with", "TRUE"), ("EL without", "FALSE"))
        ]
        + [(f"State {'I' * i}", f"INDEX(CR_TOPUP_STATES({{row}},{_FIRM}),1,{i})", ".1%") for i in (1, 2, 3)],
    ),
    "Table 3": (
        TABLE_3,
        [
            (
                f"{measure} {word}, rho {rho:.0%}",
                f"CR_TOPUP_{measure}({{row}},{_FIRM},{rho},0.999,{flag})",
                ".2f",
            )
            for measure, rho in (("SEL", 0.12), ("UL", 0.12), ("UL", 0.24))
            for word, flag in (("with", "TRUE"), ("without", "FALSE"))
        ],
    ),
}
CHECKS = (
    Check("Section 2: lends more below", "89.74", f"=INDEX(CR_TOPUP_THRESHOLDS({_FIRM}),1,1)"),
    Check("Section 2: lends more above", "115.67", f"=INDEX(CR_TOPUP_THRESHOLDS({_FIRM}),1,2)"),
    *(
        Check(
            f"{table}: assets {assets}, {name}",
            format(value, style),
            "=" + call.replace("{row}", str(assets)),
            remark=_LATE if value == 30.16 else "",
        )
        for table, (rows, columns) in _TABLES.items()
        for assets, *values in rows
        for (name, call, style), value in zip(columns, values, strict=True)
    ),
)
_FORMATS = {".2f": AMOUNT_2, ".2%": PERCENT, ".1%": PERCENT_1}


def build() -> Template:
    template = Template("Top-up loan")
    page = template.page(
        "Question",
        "Should I lend this borrower more?",
        "The bank lends whatever minimises its expected loss, net of the interest margin. "
        "It ignores the capital that this uses.",
    )
    page.inputs(
        inputs.amount("assets", "The borrower's assets", 85),
        inputs.amount("debt", "The first loan", 100),
        inputs.years("maturity", "Its full term", 2),
        inputs.years("review", "Time from its start to the review", 1),
        inputs.yearly("growth", "Growth of the assets", 0.05),
        inputs.yearly("volatility", "Volatility of the assets", 0.1, SHARE),
        inputs.yearly("lend_rate", "Lending rate", 0.01),
        inputs.yearly("fund_rate", "Funding rate", 0.005),
    )
    firm = "debt,maturity,review,growth,volatility,lend_rate,fund_rate"
    figures = (
        ("Expected loss with it", AMOUNT_2),
        ("Expected loss without", AMOUNT_2),
        ("PD with it", PERCENT),
        ("PD without", PERCENT),
    )
    page.answers(
        Answer("The best extra loan", f"=CR_TOPUP_AMOUNT(assets,{firm})", "currency", AMOUNT_2, "extra_loan"),
        *(
            Answer(
                label,
                f"=INDEX(CR_TOPUP_REVIEW(assets,{firm}),1,{i})",
                "per cent" if i > 3 else "currency",
                look,
            )
            for i, (label, look) in enumerate(figures, 2)
        ),
        *(
            Answer(
                f"Lend more if assets are {side}",
                f"=IFERROR(INDEX(CR_TOPUP_THRESHOLDS({firm}),1,{i}),IF(ISERROR(extra_loan),extra_loan,"
                '"never"))',
                "currency",
                AMOUNT_2,
            )
            for i, side in enumerate(("below", "above"), 1)
        ),
        heading="The answer, at the review",
    )
    page.verdict(
        'IF(extra_loan>0,"Lending "&FIXED(extra_loan,2)&" more lowers expected loss. '
        'See the Capital sheet for its cost.","Do not lend more.")',
        "extra_loan",
    )

    _add_request(template, firm)
    capital = template.page(
        "Capital",
        "What does the option to lend more do to capital?",
        'Seen from the first loan\'s start. "Late" puts the whole shock after the review, as the paper does. '
        '"Spread" lets it build up, so the bank reacts.',
        (18, 13, 13, 13, 13),
    )
    capital.inputs(inputs.share("correlation", "Asset correlation", 0.12), inputs.CONFIDENCE)
    ul = f"=CR_TOPUP_UL({{x}},{firm},correlation,confidence,"
    capital.figure(
        "Unexpected loss",
        "",
        Plot("Unexpected loss", Axis("Assets at the start", AMOUNT), Axis("Unexpected loss", DECIMAL_1)),
        Series("Assets", "=debt*(0.65+SEQUENCE(15)/20)", AMOUNT_2, "asset_grid"),
        *(
            Series(name, f"{ul}{rest})", AMOUNT_2)
            for name, rest in (
                ("No top-up", "FALSE"),
                ("Top-up, late", 'TRUE,"late"'),
                ("Top-up, spread", 'TRUE,"spread"'),
            )
        ),
        height=15,
    )
    capital.figure(
        "The decision at the review",
        "",
        Plot("The best extra loan", Axis("Assets at the review", AMOUNT), Axis("Extra loan", AMOUNT)),
        Series("Assets", "=asset_grid", AMOUNT_2),
        Series("Extra loan", f"=CR_TOPUP_AMOUNT({{x}},{firm})", AMOUNT_2),
        height=15,
        beside=page,
    )
    tables = template.page(
        "Tables",
        "What do the paper's tables show?",
        "Debt 100 for two years, reviewed after one. Growth 5%, volatility 10%, lending at 1%, funding "
        "at 0.5%.",
        (13,) * 7,
    )
    for (table, (rows, columns)), measure in zip(_TABLES.items(), ("EL", "EL", "UL"), strict=True):
        series = (
            Series(name, f"={call}", _FORMATS[style], plotted=name.startswith(measure))
            for name, call, style in columns
        )
        title = "Expected loss" if measure == "EL" else "Unexpected loss"
        plot = Plot(f"{title} with and without a top-up", Axis("Assets", AMOUNT, low=80), Axis(title, AMOUNT))
        tables.figure(table, "", plot, Series("Assets", [row[0] for row in rows], AMOUNT), *series)
    _add_orderings(template)
    add_paper_sheet(template, PAPER, CHECKS)
    return template


def _add_request(template: Template, firm: str) -> None:
    page = template.page(
        "Request",
        "What if the borrower asks for a given amount?",
        "The firm is that of the Question sheet, at the review. This works even where the best loan has no "
        "bound.",
        (30, 15, 15),
    )
    page.inputs(inputs.amount("asked", "The amount asked for", 20))
    review = f"CR_TOPUP_REVIEW(assets,{firm},,,asked)"
    page.answers(
        Answer("Expected loss with it", f"=INDEX({review},1,2)", "currency", AMOUNT_2, "loss_if_granted"),
        Answer("Expected loss without", f"=INDEX({review},1,3)", "currency", AMOUNT_2, "loss_if_refused"),
        Answer("PD with it", f"=INDEX({review},1,4)", "per cent", PERCENT),
        Answer("PD without", f"=INDEX({review},1,5)", "per cent", PERCENT),
    )
    page.verdict(
        '"Granting it "&IF(loss_if_granted>loss_if_refused,"raises","lowers")&" expected loss by "&'
        'FIXED(ABS(loss_if_granted-loss_if_refused),2)&"."',
        "loss_if_granted",
    )
    amounts = Series("Amount", "=MAX(2*debt,asked)*(SEQUENCE(16)-1)/15", AMOUNT_2)
    for title, column, shown, axis in (
        ("Expected loss", 2, AMOUNT_2, DECIMAL_1),
        ("PD", 4, PERCENT, PERCENT_0),
    ):
        page.figure(
            f"{title} by the amount lent",
            "",
            Plot(f"{title} by the amount lent", Axis("Extra loan", AMOUNT, low=0), Axis(title, axis)),
            amounts,
            Series(title, f"=INDEX(CR_TOPUP_REVIEW(assets,{firm},,,{{row}}),1,{column})", shown),
            height=16,
            beside=page if column == 2 else None,
        )


def _add_orderings(template: Template) -> None:
    page = template.page(
        "Table A-1",
        "At which rates does the bank lend more?",
        "The paper's six orders of growth, lending rate and funding rate, each with an example on the "
        "Question sheet's firm. In the first two a wide margin leaves the best loan without bound.",
        (28, 30, 10, 10, 10, 14, 14),
    )
    orders, findings, *rates = zip(*TABLE_A_1, strict=True)
    rows = range(page.row + 2, page.row + 2 + len(orders))
    thresholds = "CR_TOPUP_THRESHOLDS(debt,maturity,review,D{0},volatility,E{0},F{0})"
    page.table(
        Series("Order", orders, TEXT),
        Series("The paper: it lends more to", findings, TEXT),
        *(
            Series(name, values, PERCENT_1, allowed=RATE_SPAN)
            for name, values in zip(("Growth", "Lending", "Funding"), rates, strict=True)
        ),
        *(
            Series(
                f"Lends if assets are {side}",
                [
                    f"=LET(level,INDEX({thresholds.format(row)},1,{i}),"
                    'IF(ISNA(level),"never",IFERROR(level,"no bound")))'
                    for row in rows
                ],
                AMOUNT_2,
            )
            for i, side in enumerate(("below", "above"), 1)
        ),
    )
