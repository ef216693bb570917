"""The appendix: the assumptions, which are the workbook's inputs, a glossary, and the account of the file."""

from collections.abc import Sequence

from xlcredit.book.account import purposes
from xlcredit.book.draft import Draft
from xlcredit.book.reading import reconciliation
from xlcredit.fields.settings import SETTINGS, SHOCKS, in_a_cell
from xlcredit.pages.document import Cell, Formula, Passage, Row, height_of
from xlcredit.pages.style import AMOUNT_2, TEXT
from xlcredit.templates.loan_book import blocks
from xlcredit.templates.loan_book.blocks import COUNT, WIDE, WIDTHS, WORDS, Context, PrintedColumn
from xlcredit.xlsx.addresses import column_letters

ASSUMPTION_WIDTHS = (37, 10, 10, 11, 10, 10, 11, 10, 14.5)
_SPARE_STRESSES = 2
_LONGEST_FINDING = 900  # letters. The terminal has the whole
_GLOSSARY = {
    "Exposure (EAD)": "What a borrower would owe at default, before collateral and guarantees.",
    "PD": "The probability of default within a year.",
    "LGD": "The share of the exposure that is lost in a default.",
    "Expected loss": "Exposure times PD times LGD: the loss of an average year.",
    "Value at risk (VaR)": "The loss in a year that is passed only as rarely as the confidence level says.",
    "Expected shortfall": "The average loss in those rare years.",
    "Capital": "VaR less expected loss, for this very book with its large names.",
    "Risk-weighted assets": "Basel's measure, for a book without large names. It asks 8% of it as capital.",
    "Stages 1, 2 and 3": "Under IFRS 9: performing, much riskier than at first, and in default.",
    "Provision, and cover": "The loss expected in a year, or for life from stage 2; and that over exposure.",
}


def assumptions(context: Context) -> list[Passage]:
    """The blue cells are live. They print as plainly as any other."""
    setup, span, rest = context.book.setup, len(ASSUMPTION_WIDTHS), sum(ASSUMPTION_WIDTHS[1:])

    def caption(words: str, look: str = "caption") -> Row:
        return Row(26 if look == "part" else 20, [Cell(words, look, span=span)])

    settings = [
        Row(
            14.5,
            [
                Cell(setting.title, "words"),
                Cell(
                    in_a_cell(getattr(setup.settings, name)),
                    "typed",
                    setting.number_format,
                    2,
                    name,
                    setting.allowed,
                ),
                Cell(setting.remark or None, "words_indented", span=span - 3),
            ],
        )
        for name, setting in SETTINGS.items()
    ]
    headers = Row(
        42, [Cell(own.title, "column_left" if name == "name" else "column") for name, own in SHOCKS.items()]
    )
    spare = [dict.fromkeys(SHOCKS)] * (_SPARE_STRESSES * context.is_template)
    stresses = [
        Row(
            max(
                height_of(str(shock[name] or ""), ASSUMPTION_WIDTHS[place])
                for place, name in ((0, "name"), (-1, "sector"))
            )
            - 1.5,
            [
                Cell(
                    shock[name],
                    "typed_words" if own.number_format == TEXT else "typed",
                    own.number_format,
                    allowed=own.allowed,
                )
                for name, own in SHOCKS.items()
            ],
        )
        for shock in (
            *({name: in_a_cell(getattr(own, name)) for name in SHOCKS} for own in setup.shocks),
            *spare,
        )
    ]
    note = (
        "Shocks can be combined. A PD shock leaves the correlations as they are. A notch is one step on "
        "the sheet Ratings, and never to default."
    )
    glossary = [
        Row(height_of(words, rest) - 1.5, [Cell(term, "total_words"), Cell(words, "words", span=span - 1)])
        for term, words in _GLOSSARY.items()
    ]
    return [
        Passage(
            [
                caption("Appendix: assumptions and terms", "part"),
                caption("Settings: the blue cells can be changed"),
                *settings,
            ],
            {"settings": (2, 2)},
        ),
        Passage([caption("Stresses"), headers, *stresses], {"stresses": (1, span)}),
        blocks.text(note, columns=span),
        Passage([caption("Glossary"), *glossary]),
    ]


def source(context: Context, draft: Draft, most_findings: int) -> list[Passage]:
    book = context.book
    about = (
        f"What became of each row and column of {draft.source.name}. These amounts are in the "
        "file's own unit."
    )
    first, *others = _reconciliation(context, draft)
    findings = sorted(book.findings, key=lambda finding: -finding.level)
    lines = [
        text if len(text := str(finding)) < _LONGEST_FINDING else text[:_LONGEST_FINDING] + " …"
        for finding in findings
    ]
    if len(lines) > most_findings:
        lines[most_findings:] = [f"The sheet Columns has {len(lines) - most_findings} more."]
    flags = " ".join(f"--{flag} {value}".strip() for flag, value in book.choices.flags)
    taken = purposes(draft)
    used = "; ".join(
        f"{purpose}: {draft.table.headers[index]} ({column_letters(index + 1)})"
        for index, purpose in taken.items()
    )
    unused = len(draft.table.headers) - len(taken)
    return [
        blocks.heading("Appendix: source").then(blocks.text(about)).then(first),
        *others,
        *_paragraphs("What was found", lines or ["Nothing: every row is a loan of the book."]),
        *_paragraphs(
            "The columns that were used",
            [used + ".", *[f"The sheet Columns says why the other {unused} were not."] * bool(unused)],
        ),
        *_paragraphs("Your choices", [flags or "None was needed."]),
    ]


def _paragraphs(caption: str, texts: Sequence[str]) -> list[Passage]:
    first, *others = (
        Passage([Row(height_of(text, WIDE) + 2, [Cell(text, "words", TEXT, len(WIDTHS))])]) for text in texts
    )
    return [Passage([Row(23, [Cell(caption, "caption", span=len(WIDTHS))])]).then(first), *others]


def _reconciliation(context: Context, draft: Draft) -> list[Passage]:
    """The last line notices a later edit of the sheet Loans."""
    labels, rows, amounts = (
        list(own) for own in zip(*reconciliation(draft, context.book.findings), strict=True)
    )
    workings = context.workings
    workings.named("loans_in_book", f"SUM(CHOOSECOLS({workings.part('stages').name},2))")
    workings.column_named("rows_in_steps", rows)
    workings.column_named("amounts_in_steps", amounts)
    left = "SUM(amounts_in_steps)"
    difference = f"IF(ABS(exposure-{left})<=0.000000001*ABS(INDEX(amounts_in_steps,1)),0,exposure-{left})"
    columns = [
        PrintedColumn("Step", WORDS, [*labels, "That leaves", "In the book", "Difference"]),
        PrintedColumn(
            "Rows",
            COUNT,
            [
                *rows,
                *map(Formula, ("SUM(rows_in_steps)", "loans_in_book", "loans_in_book-SUM(rows_in_steps)")),
            ],
        ),
        PrintedColumn(
            "Amount",
            COUNT if amounts[0] >= 1e6 else AMOUNT_2,
            [*amounts, *map(Formula, (left, "exposure", difference))],
            span=2,
        ),
    ]
    return blocks.table(context, "From the file to the book", columns, bold=[len(labels) + 1])
