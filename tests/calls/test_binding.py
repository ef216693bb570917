"""A body that disagrees with its declaration is refused when it is declared."""

import pytest

from xlcredit.calls.declaration import Family
from xlcredit.functions.common import CONFIDENCE, PD
from xlcredit.functions.portfolio.inputs import BOOK
from xlcredit.models.normal import Array
from xlcredit.models.portfolio.book import Book


def misspelt(pdd: float): ...
def forgets_one(pd: float): ...
def expects_many(pd: Array, confidence: float): ...
def untyped(pd, confidence: float): ...
def needs_a_book(book: Book, confidence: float): ...


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (misspelt, "pdd, which is not declared"),
        (forgets_one, "declares confidence but never receives it"),
        (expects_many, "pd arrives as"),
        (untyped, "pd arrives as"),
        (needs_a_book, "loans_of takes rows"),
    ],
)
def test_a_mismatch_fails_at_once(body, words):
    with pytest.raises(TypeError, match=words):
        Family("Test", {})(PD, CONFIDENCE, example="")(body)


def test_a_group_of_arguments_arrives_as_its_value():
    function = Family("Test", {})(*BOOK, example="")(needs_a_book)
    assert function.calculate.given == ("confidence",)
    assert function.calculate.names_used() >= {argument.name for argument in BOOK}
