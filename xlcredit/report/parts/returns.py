"""What the book earns on its capital."""

from xlcredit import words
from xlcredit.models.loan_book import returns
from xlcredit.pages.document import Passage
from xlcredit.report import layout
from xlcredit.report.layout import Document

_COLUMNS = ("borrower", "exposure", "capital", "return_on_capital", "margin", "spread_needed", "shortfall")


def passages(document: Document) -> list[Passage]:
    if not document.position.loans.has("margin"):
        return []
    clients = document.result.clients
    earned, count, short, shortfall = returns.of_the_book(clients)
    if earned != earned:
        return []
    said = words.say("return.earned", share=earned) + " "
    said += document.say(
        "return.short" if short else "return.none_short",
        count=int(short),
        clients=int(count),
        amount=shortfall,
    )
    title, note = words.say("return.clients"), words.say("return.clients_note")
    listing = returns.short_of_their_cost(clients)
    return layout.opened_by(said, layout.table(document, title, listing, _COLUMNS, note, document.most_rows))
