"""The words that loan files use for a stage, a state, a class, a kind of collateral and a way to repay."""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from importlib.resources import files

from xlcredit.cells.text import label_key

_WORDS = tomllib.loads((files("xlcredit.fields") / "values.toml").read_text("utf-8"))
_STAGE = re.compile(
    r"(?:ifrs ?9?\W*)?(?:stage|stg|s|stufe|[eé]tape|etapa|fase|ステージ)?[\W_]*"
    r"(?P<number>[123]|i{1,3})(?:\.0|[ab]|\s+\D.*)?"
)
_DAYS = re.compile(r"(?P<more>>|over |more than )?\s*(?P<days>[0-9]+)\s*(?P<plus>\+|or more)?")
_NEGATED = re.compile(
    r"\b(?:non|not|no|ex|excl|excluding|other than) ?(?:retail|financial|sme|bank|mortgage|revolving)\w*"
)


@lru_cache(maxsize=2**14)
def words(text: str) -> str:
    """Text as words without case, accents or punctuation, split where the case or the script changes."""
    spaced = re.sub(
        r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", unicodedata.normalize("NFKC", text)
    )
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", label_key(spaced)))
    return " ".join(re.findall(r"[a-z]+|[0-9]+|[^\Wa-z0-9_]+", unicodedata.normalize("NFC", bare)))


def _squeezed(text: str) -> str:
    return words(text).replace(" ", "")


@cache
def _meanings(group: str) -> dict[str, str]:
    return {_squeezed(word): meaning for meaning, listed in _WORDS[group].items() for word in listed}


def state_of(text: str) -> str | None:
    """One of the states in values.toml. A remark may precede it, as in "Outside policy. Status: Paid"."""
    return _meanings("states").get(_squeezed(text.rpartition(":")[2]))


def yes_or_no(text: str) -> str | None:
    return _meanings("flags").get(_squeezed(text))


def stage_of(text: str) -> float | None:
    """Reads 2, "Stage 2", "S2", "Stage II" and the Japanese classes of borrower."""
    if stage := _STAGE.fullmatch(label_key(text)):
        return float(stage["number"] if stage["number"].isdigit() else len(stage["number"]))
    borrower_class = _meanings("stages").get(_squeezed(text))
    return float(borrower_class) if borrower_class else None


def rank_of(text: str) -> int | None:
    """Of a class such as 2, or "4 - Doubtful"."""
    ranked = re.fullmatch(r"0?([0-9])(?:\W+\D+)?", text)
    return int(ranked[1]) if ranked else None


def days_of(text: str) -> float | None:
    """A band such as 91-120 or 90+ gives its first day."""
    if state_of(text) == "open":
        return 0.0
    band = _DAYS.search(text.casefold())
    if band is None or text.startswith("-"):
        return None
    return 1.0 if text.startswith("<") else float(int(band["days"]) + bool(band["more"] or band["plus"]))


def _first_that_fits(group: str, text: str) -> str | None:
    return next((meaning for meaning, pattern in _WORDS[group] if re.search(rf"\b(?:{pattern})", text)), None)


def class_of(text: str) -> str | None:
    """By whole words. What a "non" rules out counts for nothing, and such a class alone is corporate."""
    rest = _NEGATED.sub("", words(text))
    return _first_that_fits("classes", rest) or ("corporate" if rest != words(text) else None)


def class_of_product(text: str) -> str | None:
    return _first_that_fits("products", _NEGATED.sub("", words(text)))


def collateral_kind_of(text: str) -> str | None:
    return _first_that_fits("collateral", words(text))


def repayment_of(text: str) -> str | None:
    return _first_that_fits("repayments", words(text))
