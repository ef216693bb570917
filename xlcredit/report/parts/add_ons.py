"""What concentration adds to the capital needed, as a part for the bank's capital assessment."""

from functools import partial

import numpy as np

from xlcredit import words
from xlcredit.functions.loan_book.parts import without_advice
from xlcredit.models.loan_book import concentration
from xlcredit.pages.charts import Axis
from xlcredit.pages.document import Passage
from xlcredit.pages.style import PERCENT_1
from xlcredit.report import layout
from xlcredit.report.layout import Document, NoAmount

_INDICES = ("hhi_by_name", "hhi_by_sector", "hhi_by_country", "largest_10", "largest_20")


def passages(document: Document) -> list[Passage]:
    figures, added = document.result.figures, document.result.concentration
    ladder = concentration.ladder(figures, added)
    if figures.capital <= 0:
        return []
    has_sectors, has_no_rung = document.position.loans.has("sector"), np.isnan(added.sector_add_on)
    of_sectors = (
        without_advice(added.why_no_sector_add_on) if has_no_rung else words.say("add_ons.sector_note")
    )
    of_sectors = of_sectors if has_sectors else words.say("add_ons.no_sectors")
    note = f"{words.say('add_ons.name_note')} {of_sectors}".strip()
    title = document.say("add_ons.chart", fine=ladder["capital"][0], whole=ladder["capital"][-1])
    shown = []
    if np.cumsum(ladder["capital"][:-1]).min() >= 0:
        largest = float(np.max(ladder["capital"]))
        amounts = document.amounts.down_to(largest)
        texts = [amounts.figure(amount, largest) for amount in ladder["capital"]]
        axis = Axis(amounts.titled(words.say("column.capital")), amounts.number_format(10 * largest), low=0)
        make = partial(
            document.charts.walk, title, words.column(ladder["step"]), ladder["capital"], texts, axis
        )
        shown.append(layout.chart(make, title, 150))
    shown += layout.table(document, words.say("add_ons.ladder"), ladder, note=note, bold=(0, -1))
    indices = {name: getattr(added, name) for name in _INDICES if not np.isnan(getattr(added, name))}
    listing = {"figure": [words.say(f"figure.{name}") for name in indices], "value": list(indices.values())}
    formats = ["0.0000" if name.startswith("hhi") else PERCENT_1 for name in indices]
    title, note = words.say("add_ons.indices"), words.say("add_ons.indices_note")
    return [
        *shown,
        *layout.opened_by(_about_approximations(document), []),
        *layout.table(
            document, title, listing, note=note, formats={"value": PERCENT_1}, row_format=formats.__getitem__
        ),
    ]


def _about_approximations(document: Document) -> str:
    added = document.result.concentration
    said = [document.say("add_ons.names", amount=added.name_add_on)]
    for name, amount in {
        "ando": document.result.figures.granularity,
        "supervisors": added.supervisors_add_on,
    }.items():
        if amount == amount:
            gap = amount - added.name_add_on
            distance = document.say("add_ons.above" if gap > 0 else "add_ons.below", gap=abs(gap))
            if added.name_add_on > 0:
                distance += document.say("add_ons.in_per_cent", share=NoAmount(abs(gap) / added.name_add_on))
            said.append(document.say(f"add_ons.{name}", amount=amount, distance=distance))
    return " ".join(said)
