"""What the user changed or answered on the sheet Columns, as choices."""

from xlcredit.book.choices import NONE, OPTIONS, Choices
from xlcredit.cells.errors import shown
from xlcredit.files import Remedy, UserError
from xlcredit.report.sheets.columns import PURPOSES
from xlcredit.report.stored import Stored


def with_answers(choices: Choices, book: Stored) -> tuple[Choices, list[Remedy]]:
    """Also the answers for which a file must still be chosen."""
    changed = [
        (now, before, name)
        for _, _, _, _, now, _, before, name in book.rows("column_rows", 8)
        if now != before
    ]
    for _, before, name in changed:
        choices = choices.without(*(pair for pair in choices.flags if pair == (PURPOSES.get(before), name)))
    for now, before, name in changed:
        if (flag := PURPOSES.get(now or next(iter(PURPOSES)))) is None:
            raise UserError(
                f"On the sheet Columns, {shown(now)} is not on the list. Choose from the dropdown."
            )
        choices = choices.plus([(flag, name)])
        if PURPOSES.get(before) in ("defaulted", "closed"):
            choices = choices.plus([] if PURPOSES[before] in choices else [(PURPOSES[before], NONE)])
    answers = {
        (number, label): Remedy(label, flag, value, asks)  # type: ignore[arg-type]
        for label, number, flag, value, asks in book.rows("answer_rows", 5)
    }
    open_files = []
    for number, (label, typed) in enumerate(book.rows("question_rows", 2), 1):
        answer = answers.get((str(number), label))
        if answer is None and typed:  # a value alone is the answer that needs one
            answer = next(
                (own for (at, _), own in answers.items() if at == str(number) and own.asks == "text"), None
            )
        if answer is None or answer.flag not in OPTIONS:
            continue
        if answer.asks == "file":
            open_files.append(answer)
        elif not answer.asks or typed:
            values = typed.strip() if answer.asks else answer.value
            choices = choices.plus((answer.flag, value) for value in values.split("\n"))
    return choices, open_files
