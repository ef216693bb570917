"""The first kind of evidence: a header's words, with their qualifiers."""

import re
import tomllib
from collections.abc import Iterator
from functools import cache, lru_cache
from importlib.resources import files
from typing import NamedTuple

from xlcredit.cells.errors import shown
from xlcredit.fields import FIELDS, Field
from xlcredit.fields.values import words
from xlcredit.tables.currencies import is_currency
from xlcredit.tables.table import Vocabulary

Phrase = tuple[str, ...]
_WORDS = tomllib.loads((files("xlcredit.book.matching") / "words.toml").read_text("utf-8"))
_CHANGES, _BETTER = (frozenset(words(_WORDS[name]).split()) for name in ("changes", "better"))
_NEUTRAL = {kind: frozenset(words(listed).split()) for kind, listed in _WORDS["neutral"].items()}
_UNITS = {word: float(unit) for unit, listed in _WORDS["units"].items() for word in listed.split()}
PLAIN = 6  # points, from which a term speaks for its field and against all others
_UNKNOWN_WORD, _BETTER_WORD, _LATER_YEAR = -1.5, 0.5, 0.001
_EAD_ITSELF = 9  # points, which "exposure" and "balance" do not reach
_SHORTEST_PIECE = 3  # of a word that is written together, but for these:
_SHORT_PIECES = ("id", "no", "nr", "pd", "of", "dt")
_NO_HEADER = re.compile(r"(?:fld|field|col|column|var|attr|attribute|feature|unnamed|[a-z])? ?[0-9]*")

VOCABULARY = Vocabulary(
    usual=re.compile(r"\b(ead|pd|lgd|exposure|rating|borrower|obligor)\b", re.IGNORECASE),
    shares=re.compile(r"(?<![a-z])(?:rho|pd|lgd|ccf)(?![a-z])|probability|loss given|recovery|確率|損失率"),
)


class Said(NamedTuple):
    """What a header says of one field."""

    points: float
    term: str  # "" where it has none of the field's
    unknown: tuple[str, ...]
    against: str  # a word that rules the column out

    @property
    def reason(self) -> str:
        beside = f", beside {shown(' '.join(self.unknown))}" if self.unknown else ""
        return f"the header says {shown(self.term)}{beside}"


def _phrases(part: str) -> list[Phrase]:
    listed = re.sub(r"\$(\w+)", lambda name: _WORDS["sets"][name[1]], part)
    return [tuple(words(phrase).split()) for phrase in listed.split("|")]


@cache
def _terms(name: str) -> list[tuple[float, list[list[Phrase]]]]:
    """Each term's points, and for each of its parts the phrases that will do."""
    headers = FIELDS[name].headers.items()
    return [
        (float(points), list(map(_phrases, term.split("+")))) for points, terms in headers for term in terms
    ]


@cache
def _allowed(name: str) -> frozenset[str]:
    return frozenset(word for listed in FIELDS[name].allows for phrase in _phrases(listed) for word in phrase)


@cache
def _known() -> frozenset[str]:
    of_terms = (
        word for name in FIELDS for _, parts in _terms(name) for part in parts for own in part for word in own
    )
    return frozenset(of_terms).union(_CHANGES, _BETTER, _UNITS, *_NEUTRAL.values(), *map(_allowed, FIELDS))


def _pieces(word: str) -> list[str] | None:
    """A word such as currentbalance or 取引先名 as known words, the longest first."""
    if not word or word in _known():
        return [word] * bool(word)
    for end in range(len(word) - 1, 0, -1):
        head = word[:end]
        is_a_word = head in _known() and (
            end >= _SHORTEST_PIECE or head in _SHORT_PIECES or not head.isascii()
        )
        rest = _pieces(word[end:]) if is_a_word else None
        if rest and (len(rest[-1]) >= _SHORTEST_PIECE or rest[-1] in _SHORT_PIECES or not word.isascii()):
            return [head, *rest]
    return None


def _split(word: str) -> list[str]:
    """Japanese has no spaces, so there a known word counts even beside an unknown one."""
    if (pieces := _pieces(word[:40])) or word.isascii():
        return pieces or [word]
    for start, end in sorted(
        ((i, j) for j in range(len(word[:40]) + 1) for i in range(j - 1)), key=lambda at: at[0] - at[1]
    ):
        if word[start:end] in _known():
            return [*_split(word[:start]), word[start:end], *_split(word[end:])]
    return [word]


@lru_cache(maxsize=4096)
def words_of(header: str) -> Phrase:
    return tuple(piece for word in words(header).split() for piece in _split(word) if piece)


def _places(header: Phrase, phrases: list[Phrase]) -> set[int]:
    return {
        at
        for phrase in phrases
        if phrase[0] in header
        for start in range(len(header))
        if header[start : start + len(phrase)] == phrase
        for at in range(start, start + len(phrase))
    }


@lru_cache(maxsize=4096)
def _found(header: Phrase) -> dict[str, list[tuple[float, set[int]]]]:
    """By field: the points of each of its terms that the header has, and where its words stand."""

    def matches(name: str) -> Iterator[tuple[float, set[int]]]:
        for points, parts in _terms(name):
            places = [_places(header, part) for part in parts]
            if all(places):
                yield points, set().union(*places)

    return {name: found for name in FIELDS if (found := list(matches(name)))}


def said(text: str, field: Field) -> Said:
    header = words_of(text)
    found = _found(header)
    points, term = max(found.get(field.name, ()), key=lambda match: match[0], default=(0.0, set()))
    own = set().union(*(places for _, places in found.get(field.name, ())))
    of_others = {at for name in found for worth, places in found[name] if worth >= PLAIN for at in places}
    unknown, against = [], ""
    for at, word in enumerate(header):
        if re.fullmatch("(?:19|20)[0-9]{2}", word):
            points += _LATER_YEAR * (int(word) - 2000)
        elif word in _BETTER:
            points += _BETTER_WORD * bool(term)
        elif at in own or _is_neutral(word, field):
            continue
        elif word in _CHANGES or at in of_others or (word.isdigit() and field.kind == "share"):
            against = against or word
        else:
            unknown.append(word)
    points += _UNKNOWN_WORD * len(unknown) * bool(term)
    return Said(points, " ".join(header[at] for at in sorted(term)), tuple(unknown), against)


def _is_neutral(word: str, field: Field) -> bool:
    in_lists = word in _allowed(field.name) or word in _NEUTRAL["any"] or word in _NEUTRAL.get(field.kind, ())
    return in_lists or word in _UNITS or word in ("1", "9", "12") or is_currency(word)  # a year, and IFRS 9


def is_changed(header: str) -> bool:
    """By a word such as "previous", which makes it another figure whatever its cells hold."""
    return not _CHANGES.isdisjoint(words_of(header))


def has_word(header: str, among: str) -> bool:
    """`among` names a set of words.toml."""
    return bool(_places(words_of(header), _phrases(f"${among}")))


def other_fields(header: str) -> set[str]:
    """Those that it names plainly."""
    return {
        name for name, found in _found(words_of(header)).items() if max(worth for worth, _ in found) >= PLAIN
    }


def is_ead_itself(header: str) -> bool:
    """And no balance, so that it holds a share of the undrawn amount already."""
    return said(header, FIELDS["ead"]).points > _EAD_ITSELF


def names_a_kind(header: str) -> bool:
    """Such as Class, Type or Category."""
    return has_word(header, "kind")


def says_nothing(header: str) -> bool:
    """Such as Fld7, X3 or no header at all."""
    return _NO_HEADER.fullmatch(words(header)) is not None


def unit_of(header: str) -> float | None:
    """What one of an amount's column stands for, where its header says so."""
    own = words_of(header)
    after_no_number = (word for before, word in zip(("", *own), own, strict=False) if not before.isdigit())
    return next((_UNITS[word] for word in after_no_number if word in _UNITS), None)
