"""Ratings as people write them."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property

from xlcredit.cells.text import label_key, read_number

_DASHES = str.maketrans(dict.fromkeys("\u2010\u2011\u2012\u2013\u2014", "-"))
_MOODYS_LETTERS = {"aa": "AA", "a": "A", "baa": "BBB", "ba": "BB", "b": "B", "caa": "CCC"}
_AGENCY = {
    **{
        letters.lower() + sign: letters + sign
        for letters in _MOODYS_LETTERS.values()
        for sign in ("+", "", "-")
    },
    **{
        name + digit: letters + sign
        for name, letters in _MOODYS_LETTERS.items()
        for digit, sign in zip("123", ("+", "", "-"), strict=True)
    },
    "aaa": "AAA",
    "baa": "BBB",
    "ba": "BB",
    "caa": "CCC",
    "cc": "CC",
    "ca": "CC",
    "c": "C",
    "d": "D",
    "sd": "D",
    "rd": "D",
}
_BEST_FIRST = [
    "AAA",
    *(letters + sign for letters in _MOODYS_LETTERS.values() for sign in ("+", "", "-")),
    *("CC", "C", "D"),
]
# Provisional before the rating. After it: unsolicited, structured finance, a watch or an outlook.
_MARKED = re.compile(
    r"(?:\([pe]\) ?)?(?P<rating>[a-dsr]{1,3}(?:[123]| ?[-+])?)(?:u|pi|sf)?"
    r"(?:[ /,;()\[\]]|\*[-+]?|sf|u|exp|(?:credit ?|rating ?)?watch|cw|rw[npe]|outlook|on|review|rur"
    r"|sta(?:ble)?|pos(?:itive)?|neg(?:ative)?|dev(?:eloping)?|evolving)*"
)
_UNRATED = {"", "nr", "na", "unrated", "notrated", "norating", "none", "wr", "wd", "withdrawn"}
_ONLY_AGENCIES = re.compile(r"aaa|aa[-+123]|b[ab]|c[ac]|[sr]d")
_BEYOND_AGENCIES = re.compile(r"[e-k][-+0-9]?|[a-d][4-9]|[cd][-+1-3]|hr")


def plain_rating(rating: str) -> str:
    return label_key(rating).translate(_DASHES)


def agency_rating(rating: str) -> str | None:
    """The rating in the letters of S&P and Fitch, without its marks."""
    marked = _MARKED.fullmatch(plain_rating(rating))
    return _AGENCY.get(marked["rating"].replace(" ", "")) if marked else None


def second_best(ratings: Sequence[str | None]) -> str | None:
    """Of two agencies' ratings the worse, and of three the middle one (Basel Framework, CRE21.10 and
    21.11)."""
    known = sorted(filter(None, (agency_rating(rating or "") for rating in ratings)), key=_BEST_FIRST.index)
    return known[:2][-1] if known else next(filter(None, ratings), None)


def is_unrated(rating: str | None) -> bool:
    return re.sub(r"[\W_]", "", plain_rating(rating or "")) in _UNRATED


def are_agency_ratings(ratings: Collection[str]) -> bool:
    """False for what a lender might use for its own grades, where D need be no default."""
    rated = [plain_rating(rating) for rating in ratings if not is_unrated(rating)]
    known = [rating for rating in rated if agency_rating(rating)]
    if 2 * len(known) <= len(rated) or any(map(_BEYOND_AGENCIES.fullmatch, rated)):
        return False
    if any(map(_ONLY_AGENCIES.match, known)):
        return True
    return any(rating[-1] in "+-" for rating in known) and all(rating[0] in "ab" for rating in known)


@dataclass(frozen=True)
class Scale:
    entries: Sequence[tuple[str, float]]

    @cached_property
    def _as_written(self) -> dict[str, tuple[str, float]]:
        return {plain_rating(entry[0]): entry for entry in self.entries}

    @cached_property
    def _by_agency_rating(self) -> dict[str | None, tuple[str, float]]:
        if not are_agency_ratings(self._as_written):
            return {}
        plainest_last = sorted(self.entries, key=lambda entry: agency_rating(entry[0]) == entry[0])
        return {key: entry for entry in plainest_last if (key := agency_rating(entry[0]))}

    def entry(self, rating: str) -> tuple[str, float] | None:
        """One of the two files may write 01 for the grade 1."""
        plain = plain_rating(rating)
        found = self._as_written.get(plain) or self._by_agency_rating.get(agency_rating(rating))
        if found or (number := read_number(plain, ".")) is None:
            return found
        return next(
            (entry for name, entry in self._as_written.items() if read_number(name, ".") == number), None
        )
