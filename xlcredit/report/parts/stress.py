"""The book under each stress, over three bad years, and in reverse."""

from functools import partial

import numpy as np

from xlcredit import words
from xlcredit.models.loan_book import stress
from xlcredit.models.loan_book.loans import Listing
from xlcredit.pages.charts import Axis
from xlcredit.pages.document import Passage, cut_to
from xlcredit.report import layout
from xlcredit.report.layout import Document, NoAmount

_LONGEST_BAR_LABEL = 40


def passages(document: Document) -> list[Passage]:
    stresses, path = _beyond_defaults(document), document.result.path
    return [
        *_chart(document),
        *layout.table(
            document, words.say("stress.scenarios"), stresses, note=words.say("stress.scenarios_note")
        ),
        *layout.table(document, words.say("stress.path"), path, note=words.say("stress.path_note")),
        *layout.opened_by(about_reverse(document), []),
    ]


def _beyond_defaults(document: Document) -> Listing:
    stresses, lost = document.result.stresses, document.result.figures.defaulted_loss
    var = stresses["var"] - lost
    rise = var / var[0] - 1 if var[0] > 0 else np.nan * var
    return stresses | {
        "expected_loss": stresses["expected_loss"] - lost,
        "var": var,
        "var_above_base_case": rise,
    }


def about_the_hardest(document: Document) -> str:
    stresses = _beyond_defaults(document)
    hardest = np.nanargmax(stresses["var"])
    if stresses["var"][hardest] <= stresses["var"][0]:
        return words.say("stress.none_raises")
    rise = stresses["var_above_base_case"][hardest]
    return words.say(
        "stress.hardest" if rise == rise else "stress.hardest_from_nothing",
        name=stresses["scenario"][hardest],
        rise=rise,
    )


def about_reverse(document: Document) -> str:
    loss, years, groups, largest = document.result.reverse
    if loss <= 0:
        return words.say("stress.nothing_to_use_up")
    economy = (
        words.say("stress.as_bad_as", years=years)
        if years == years
        else words.say("stress.worse_than", years=stress.RAREST_YEAR)
    )
    said = document.say("stress.reverse", loss=loss, economy=economy)
    if groups != groups:
        return f"{said}."
    return words.say(
        "stress.or_defaults", economy=said, count=int(groups), name=largest, groups=NoAmount(groups)
    )


def _chart(document: Document) -> list[Passage]:
    stresses = _beyond_defaults(document)
    if not (largest := np.nanmax(stresses["var"])) > 0:
        return []
    amounts, var = document.amounts.down_to(largest), words.say("column.var")
    labels = [cut_to(label, _LONGEST_BAR_LABEL) for label in words.column(stresses["scenario"])]
    axis = Axis(amounts.titled(var), amounts.number_format(largest), low=0)
    title = about_the_hardest(document).removesuffix(".")
    make = partial(document.charts.bars, title, labels, {var: stresses["var"]}, axis)
    return [layout.chart(make, title, min(70 + 17 * len(labels), 400))]
