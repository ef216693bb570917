"""Page one: the answer, the doubts about the file, and who signs."""

from functools import partial

import numpy as np

from xlcredit.book.findings import Level
from xlcredit.models.loan_book.overview import LEAST_CHANCE
from xlcredit.pages import document_charts
from xlcredit.pages.charts import Axis
from xlcredit.pages.document import Cell, Formula, Passage, Row, height_of
from xlcredit.pages.printing import page_height, pixels
from xlcredit.pages.style import TEXT
from xlcredit.templates.loan_book import blocks, sentences
from xlcredit.templates.loan_book.blocks import AMOUNT, PER_CENT, WIDE, WIDTHS, WORDS, Context, PrintedColumn
from xlcredit.templates.loan_book.workings import NAMED

SENTENCES = 5
_MOST_DOUBTS = 8
_LOWEST_CHART = 130
_FIGURES = {
    "exposure": "Exposure",
    "in_default": "Exposure in default",
    "performing_loss": "Expected loss in a year, on performing loans",
    "defaulted_loss": "Loss on the loans in default",
    "provision": "Provision",
    "true_var": "Value at risk (VaR)",
    "capital": "Capital: VaR less expected loss",
    "weighted_assets": "Risk-weighted assets",
}
_MARKS = {"Expected loss": "expected_loss", "VaR": "true_var", "Expected shortfall": "true_es"}


def page_one(context: Context, dated: str, names: list[str]) -> list[Passage]:
    """`names` may stand in a sentence."""
    book = context.book
    about = "The loans are invented: paste yours on the sheet Loans." if context.is_template else dated + "."
    about += (
        f" Against the last report, {book.earlier.dated[0].lower()}{book.earlier.dated[1:]}."
        if book.since and book.earlier and book.earlier.dated
        else ""
    )
    title = Row(
        height_of(book.title, WIDE * 0.58, 22) + 4,
        [Cell(book.title, "document_title", TEXT, len(WIDTHS), "report_title")],
    )
    top = [
        Passage([title]),
        blocks.text(about, "line"),
        Passage([Row(6)]),
        *_sentences(context, names),
        *_figures(context),
    ]
    bottom = [*_doubts(context), blocks.comment(context, "summary"), _signatures(context)]
    room = page_height(pixels(WIDTHS), upright=True) - sum(block.height for block in (*top, *bottom))
    has_curve = room >= _LOWEST_CHART and book.summary["Capital"] > 0
    return [*top, *([_distribution(context)] if has_curve else []), *bottom]


def _sentences(context: Context, names: list[str]) -> list[Passage]:
    """The first five that have something to say. What needs a decision comes first."""
    order = [
        'IF(N(over_the_limit)>0,about_limits,"")',
        *["about_change"] * bool(context.book.since),
        "about_capital",
        "about_defaults",
        "about_provision",
        "about_concentration",
        "about_stress",
        'IF(bearable_loss="","",about_reverse)',
        "about_size",
    ]
    listed = (
        f'LET(said,VSTACK({",".join(order)}),\nkept,FILTER(said,said<>""),\nIF(ROWS(kept)<{{0}},"",'
        f"INDEX(kept,{{0}})))"
    )
    for number in range(1, SENTENCES + 1):
        failed = "CR_WHY(figures_table_top)" if number == 1 else '""'
        context.workings.named(
            f"finding_{number}", f"IF(ISERROR(figures_table_top),{failed},{listed.format(number)})"
        )
    return [blocks.sentence(f"finding_{number}", names, 140) for number in range(1, SENTENCES + 1)]


def _figures(context: Context) -> list[Passage]:
    book, labels = context.book, NAMED["figures"]
    names = [name for name in _FIGURES if name != "provision" or book.position.has_provision]
    now = [book.figures()[labels[name]] for name in names]
    columns = [
        PrintedColumn("Figure", WORDS, [_FIGURES[name] for name in names]),
        PrintedColumn("Now", AMOUNT, list(map(Formula, names)), now),
        PrintedColumn(
            "Share of exposure", blocks.PD, [Formula(f'IF({name}="","",{name}/exposure)') for name in names]
        ),
    ]
    if book.since:
        before = [float(book.earlier_figures[labels[name]]) for name in names]
        pairs = list(zip(names, before, strict=True))
        changes = [Formula(f"{name}-{then!r}") if then == then else None for name, then in pairs]
        rises = [Formula(f"{name}/{then!r}-1") if then > 0 else None for name, then in pairs]
        columns += [
            PrintedColumn("Last report", AMOUNT, before),
            PrintedColumn("Change", AMOUNT, changes, np.subtract(now, before).tolist()),
        ]
        columns.append(PrintedColumn("In per cent", PER_CENT, rises))
    return blocks.table(context, "The figures", columns, by_row=True)


def _distribution(context: Context) -> Passage:
    workings, amounts = context.workings, context.amounts
    spill = workings.part("distribution")
    title = workings.named(
        "distribution_title",
        f'"A loss above "&{context.words("true_var")}&" comes one year in "&FIXED(1/(1-confidence),0)',
    )
    ends = [LEAST_CHANCE, 1]
    *at, line = workings.for_a_chart(
        {label: [Formula(name)] * 2 for label, name in _MARKS.items()} | {"Ends": ends}
    )
    largest = spill.table["Loss"][-1]
    own = amounts.down_to(largest)
    axes = (
        Axis(f"Loss in a year{', ' * bool(own.label)}{own.label}", own.number_format(10 * largest), low=0),
        Axis("Chance of more", "[<0.00005]0.000%;[<0.005]0.0#%;0%", log=True, low=LEAST_CHANCE, high=1),
    )
    marks = [(label, cells, line) for label, cells in zip(_MARKS, at, strict=True)]
    points = spill.column("Loss"), spill.column("Chance of more")
    make = partial(document_charts.curve, context.template.book, title, *points, marks, axes)
    return blocks.chart(make, "The chance of losing more than each amount in a year", _LOWEST_CHART)


def _doubts(context: Context) -> list[Passage]:
    findings = sorted(context.book.findings, key=lambda finding: -finding.level)
    lines = [
        "Warning: " * (finding.level is Level.WARNING) + brief
        for finding in findings
        if (brief := finding.brief(context.amounts.text(finding.amount)))
    ]
    if len(lines) > _MOST_DOUBTS:
        lines[_MOST_DOUBTS - 1 :] = [f"The appendix has {len(lines) - _MOST_DOUBTS + 1} more such points."]
    caption = Passage([Row(20, [Cell("About the loan file", "caption", span=len(WIDTHS))])])
    return [caption, *(blocks.text(line, "line") for line in lines)] if lines else []


def _signatures(context: Context) -> Passage:
    def line(name: str, span: int) -> Cell:
        return Cell(context.comments.get(name), "signature", TEXT, span, name)

    labels = [
        Cell("Prepared by, and date", "small", span=2),
        Cell(None, "plain"),
        Cell("Approved by, and date", "small", span=4),
    ]
    return Passage(
        [Row(28, [line("prepared_by", 2), Cell(None, "plain"), line("approved_by", 4)]), Row(16, labels)]
    )


def add_sentences(context: Context) -> list[str]:
    """On the workings, for page one and for the parts. Returns the names that they may hold."""
    workings, book = context.workings, context.book
    workings.part("figures")
    made = {
        "limits": (sentences.about_limits, "limits_table"),
        "defaults": (sentences.about_defaults,),
        "size": (sentences.about_size,),
        "capital": (sentences.about_capital,),
        "provision": (sentences.about_provision,),
        "concentration": (sentences.about_concentration,),
        "stress": (sentences.about_stress, "stress_table"),
        "reverse": (sentences.about_reverse, "reverse_table"),
    }
    made |= {"change": (sentences.about_change,)} if book.since else {}
    made |= {"return": (sentences.about_return, "return_table")} if book.position.loans.has("margin") else {}
    for name, (make, *watched) in made.items():
        workings.words(f"about_{name}", make(context), "figures_table", *watched)  # type: ignore[operator, arg-type]
    largest = sentences.by(context, "Group" if book.position.loans.has("group") else "Borrower").table
    return [
        *next(iter(largest.values()))[:1],
        *book.table("limits", most=sentences.MOST_LIMITS)["Group or borrower"][:1],
        book.figures("reverse")["Largest by loss"],
    ]
