"""The parts of the report: asset quality, concentration, provisions, stress and return."""

from dataclasses import replace
from functools import partial

import numpy as np

from xlcredit.fields import BY
from xlcredit.functions.loan_book.parts import PARTS, Asked, in_words
from xlcredit.pages import document_charts
from xlcredit.pages.charts import Axis
from xlcredit.pages.document import Formula, Passage, width_of
from xlcredit.templates.loan_book import blocks, change, sentences
from xlcredit.templates.loan_book.blocks import (
    AMOUNT,
    COUNT,
    PD,
    PER_CENT,
    WORDS,
    Context,
    PrintedColumn,
    of_spill,
    per_cent,
    table,
)
from xlcredit.templates.loan_book.workings import Spill

_BARS = 8
_LONGEST_BAR_LABEL = 30


def report(context: Context, names: list[str]) -> list[Passage]:
    """`names` may stand in a sentence."""
    parts = (
        ("Asset quality", "quality", _asset_quality(context)),
        (
            "Change since the last report",
            "change",
            change.walk_and_movers(context) if context.book.since else [],
        ),
        ("Concentration and limits", "concentration", _concentration(context, names)),
        ("Provisions", "provisions", _provisions(context) if context.book.position.has_provision else []),
        ("Stress", "stress", _stress(context, names)),
        ("Return", "return", _return(context) if context.book.position.loans.has("margin") else []),
    )
    return [block for title, name, own in parts for block in blocks.part(context, title, name, own)]


def _opened_by(sentence: Passage, rest: list[Passage]) -> list[Passage]:
    return [sentence.then(rest[0]), *rest[1:]] if rest else [sentence]


def _beside_the_last(
    context: Context, part: str, columns: list[PrintedColumn], known_then: bool, cover: bool
) -> list[PrintedColumn]:
    since = context.book.since
    if not (since and known_then):
        return columns
    before = in_words(PARTS[part], replace(context.book.result, position=since.before), Asked())
    columns = [
        *columns[:3],
        PrintedColumn("Exposure, last report", AMOUNT, list(before["Exposure"])),
        *columns[3:],
    ]
    return columns + [PrintedColumn("Cover, last report", PD, list(before["Cover"]))] * (
        cover and since.before.has_provision
    )


def _asset_quality(context: Context) -> list[Passage]:
    position, workings, since = context.book.position, context.workings, context.book.since
    exposure = {"Exposure": AMOUNT, "Share of exposure": PER_CENT}
    loss = {"Provision": AMOUNT, "Cover": PD} if position.has_provision else {"Expected loss": AMOUNT}
    shown: list[Passage] = []
    if position.has_stages:
        columns = of_spill(workings.part("stages"), {"Stage": WORDS, **exposure, **loss})
        had_stages = bool(since and since.before.has_stages)
        shown += table(
            context,
            "By stage",
            _beside_the_last(context, "stages", columns, had_stages, position.has_provision),
        )
    if position.loans.has("dpd"):
        columns = of_spill(workings.part("arrears"), {"Arrears": WORDS, **exposure, "Loans": COUNT, **loss})
        had_days = bool(since and since.before.loans.has("dpd"))
        shown += table(context, "Arrears", _beside_the_last(context, "arrears", columns, had_days, False))
    shown += change.migrations(context) if since else []
    watched = workings.part("watch", most=context.most)
    columns = of_spill(
        watched, {"Borrower": WORDS, "Exposure": AMOUNT, "PD": PD, "Expected loss": AMOUNT, "Why": WORDS}
    )
    shown += table(context, "The largest on the watch list", columns)
    shown += change.back_test(context) if since else []
    has_defaults = context.book.summary["In default"] > 0
    return _opened_by(blocks.sentence("about_defaults", letters=90), shown) if shown or has_defaults else []


def _breakdown(context: Context, spill: Spill, caption: str, note: str = "") -> list[Passage]:
    last = (
        {"Provision": AMOUNT} if context.book.position.has_provision else {"Capital over exposure": PER_CENT}
    )
    figures = {"Exposure": AMOUNT, "Share of exposure": PER_CENT, "Expected loss": AMOUNT, "Capital": AMOUNT}
    columns = of_spill(
        spill, {next(iter(spill.table)): WORDS, **figures, "Share of capital": PER_CENT, **last}
    )
    if context.is_template:  # its user may rename the column
        columns[0] = columns[0]._replace(header=Formula(f'IF(ISERROR({spill.name}_top),"",{spill.name}_top)'))
    return table(context, caption, columns, note)


def _concentration(context: Context, names: list[str]) -> list[Passage]:
    book, loans = context.book, context.book.position.loans
    note = "Capital is shared out by each loan's part in the worst outcomes, less its expected loss."
    shown = _breakdown(
        context, sentences.by(context, "Borrower"), "The borrowers that use the most capital", note
    )
    if loans.has("group"):
        shown = (
            _breakdown(context, sentences.by(context, "Group"), "The groups that use the most capital")
            + shown
        )
    if book.summary["Capital"] > 0:
        shown = _opened_by(blocks.sentence("about_concentration", names, 80), shown)
    shown += _limits(context, names) if book.setup.settings.tier1 else []
    shown += _sectors(context) if loans.has("sector") else []
    shown += _breakdown(context, sentences.by(context, "Rating"), "By rating") if loans.has("rating") else []
    for number, header in enumerate(book.breakdowns, 1):
        caption = "By the further column of the sheet Loans" if context.is_template else header[:70]
        shown += _breakdown(
            context, sentences.by(context, header, f"breakdown_{number}"), caption.replace(BY + BY, BY)
        )
    return shown + (_cover(context) if loans.has("collateral") or loans.has("guaranteed") else [])


def _limits(context: Context, names: list[str]) -> list[Passage]:
    spill = sentences.limits(context)
    figures = {"After guarantees": AMOUNT, "Share of Tier 1": PER_CENT, "Status": WORDS, "Excess": AMOUNT}
    columns = of_spill(spill, {"Group or borrower": WORDS, **figures, "Capital a cut frees": AMOUNT})
    large = context.book.summary["Large exposures"]
    note = f"These are the largest of {large:,.0f}. The sheet Workings has more." * (large > spill.room)
    return _opened_by(
        Passage([blocks.Row(8)]).then(blocks.sentence("about_limits", names, 120)),
        table(context, "Large exposures", columns, note),
    )


def _sectors(context: Context) -> list[Passage]:
    workings, spill = context.workings, sentences.by(context, "Sector")
    has_matrix = context.is_template or context.book.setup.blocks.get("sector_matrix")
    workings.part("sectors", detail=("sector_matrix" if has_matrix else "", None))
    saving = f'{per_cent("ABS(1-sector_var/true_var)")}&IF(sector_var>true_var," higher"," lower")'
    workings.words(
        "about_sectors",
        'IF(sector_var="","There is no VaR with sectors. "&LEFT(why_no_sector_var,FIND(". ",'
        'why_no_sector_var&" ")),'
        '"If sectors do not all have their bad year at once, VaR is "&'
        f"{context.words('sector_var', 'sectors')}&"
        f'IF(true_var>0,", or "&{saving},"")&".")',
        "sectors_table",
    )
    shown = _opened_by(
        Passage([blocks.Row(8)]).then(blocks.sentence("about_sectors", letters=110)),
        _breakdown(context, spill, "By sector"),
    )
    bars = min(len(spill.table["Sector"]), _BARS)
    if bars < 2 or not np.nansum(spill.table["Capital"]) > 0:
        return shown
    letters = (
        _LONGEST_BAR_LABEL
        if max(map(width_of, spill.table["Sector"])) < 1.5 * max(map(len, spill.table["Sector"]))
        else _LONGEST_BAR_LABEL // 2
    )
    short = f'IF(LEN({{0}})>{letters},LEFT({{0}},{letters - 1})&"…",{{0}})'
    rows = range(1, bars + 1)
    labels, capital, exposure = workings.for_a_chart(
        {
            header: [
                Formula(f'IF(ROWS({spill.name})>{row},{shape.format(spill.cell(row, header))},"")')
                for row in rows
            ]
            for header, shape in (
                ("Sector", short),
                ("Share of capital", "{0}"),
                ("Share of exposure", "{0}"),
            )
        }
    )
    finding = (
        f'{short.format(spill.cell(1, "Sector"))}&" uses "&'
        f'{per_cent(spill.cell(1, "Share of capital"), 0)}&" of the capital on "&'
        f'{per_cent(spill.cell(1, "Share of exposure"), 0)}&" of the exposure"'
    )
    title = workings.named("sectors_title", f'IFERROR({finding},"")')
    series = [("Share of capital", capital), ("Share of exposure", exposure)]
    make = partial(document_charts.bars, context.template.book, title, labels, series, Axis("", "0%", low=0))
    return [*shown, blocks.chart(make, "Shares of capital and of exposure, by sector", 70 + 17 * bars)]


def _cover(context: Context) -> list[Passage]:
    workings, loans = context.workings, context.book.position.loans
    spill = workings.part("cover")
    value = {"Value of collateral": AMOUNT} if loans.has("collateral") else {}
    columns = of_spill(
        spill._replace(room=6 if context.is_template else spill.room),
        {"Cover": WORDS, "Exposure": AMOUNT, "Share of exposure": PER_CENT, **value},
    )
    notes = ["The guaranteed part is taken as safe."] * loans.has("guaranteed")
    notes += ["Collateral covers what is left of its value after Basel's haircut."] * loans.has("collateral")
    shown = table(context, "By cover", columns, " ".join(notes))
    return shown + (_breakdown(context, workings.part("ltv"), "By loan to value") if value else [])


def _provisions(context: Context) -> list[Passage]:
    book, workings = context.book, context.workings
    spill = workings.part("scenarios")
    spill = spill._replace(room=spill.room + 2 * context.is_template)
    source = (
        "its rating and your curves"
        if book.setup.blocks.get("pd_curves")
        else "its rating and the matrix of rating moves"
        if book.setup.blocks.get("migration")
        else "its one-year PD"
    )
    note = (
        f"Each loan's PDs over the years come from {source}. A loan with no maturity, or past it, "
        "gets a year."
    )
    columns = of_spill(spill, {"Scenario": WORDS, "Weight": "0%", "Provision": AMOUNT, "Cover": PD})
    shown = _opened_by(
        blocks.sentence("about_provision", letters=70), table(context, "By scenario", columns, note)
    )
    shown += change.allowance(context) if book.since and book.since.before.has_provision else []
    figures = {"Row": "0", "Stage": "0", "Exposure": AMOUNT, "PD": PD, "Horizon": "0.0", "Provision": AMOUNT}
    columns = of_spill(workings.part("provisions", most=context.most), {"Borrower": WORDS, **figures})
    note = (
        "The horizon is in years. The sheet By loan lists every loan, and One loan shows any of them "
        "month by month."
    )
    return shown + table(context, "The largest provisions", columns, note)


def _stress(context: Context, names: list[str]) -> list[Passage]:
    workings, spill = context.workings, sentences.stresses(context)
    columns = of_spill(
        spill,
        {
            "Scenario": WORDS,
            "Expected loss": AMOUNT,
            "VaR": AMOUNT,
            "Capital": AMOUNT,
            "VaR above base case": PER_CENT,
        },
    )
    note = (
        "Capital can fall under stress, since more of the loss is then expected: read VaR first. The "
        "appendix has the shocks."
    )
    shown = table(context, "Each scenario beside the base case", columns, note)
    if (largest := np.nanmax(spill.table["VaR"])) > 0:
        own, rows = context.amounts.down_to(largest), len(spill.table["VaR"])
        axis = Axis(f"VaR{', ' * bool(own.label)}{own.label}", own.number_format(10 * largest), low=0)
        title = workings.named(
            "stress_title", 'IF(RIGHT(about_stress)=".",LEFT(about_stress,LEN(about_stress)-1),about_stress)'
        )
        make = partial(
            document_charts.bars,
            context.template.book,
            title,
            spill.column("Scenario", rows),
            [("VaR", spill.column("VaR", rows))],
            axis,
        )
        shown.insert(0, blocks.chart(make, "VaR in each scenario", 70 + 21 * rows))
    figures = {"Economy": "0.00", "Exposure that defaults": AMOUNT, "Default rate": PD, "Loss": AMOUNT}
    columns = of_spill(workings.part("path"), {"Year": WORDS, **figures, "Provision on the rest": AMOUNT})
    note = (
        "For the loans that perform today, with their balances and stages held. An economy of -2.33 is "
        "the worst year in a hundred."
    )
    shown += table(context, "Three years of a downturn", columns, note)
    return [
        *shown[:-1],
        shown[-1].then(Passage([blocks.Row(6)])).then(blocks.sentence("about_reverse", names, 180)),
    ]


def _return(context: Context) -> list[Passage]:
    figures = {
        "Exposure": AMOUNT,
        "Capital": AMOUNT,
        "Return on capital": PER_CENT,
        "Margin": PD,
        "Spread needed": PD,
    }
    columns = of_spill(
        context.workings.part("short", most=context.most), {"Borrower": WORDS, **figures, "Shortfall": AMOUNT}
    )
    note = (
        "The spread needed pays for expected loss and capital, and for no other cost. The sheet Clients "
        "has every client."
    )
    shown = table(context, "The clients furthest short of their cost of capital", columns, note)
    return _opened_by(blocks.sentence("about_return"), shown)
