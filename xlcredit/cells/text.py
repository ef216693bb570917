"""Text as people type it: numbers, labels and headings."""

import math
import re
import unicodedata

_PLAIN = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_GROUPED = re.compile(r"([+-]?[1-9][0-9]{0,2}([,. '])[0-9]{3}(?:\2[0-9]{3})*)(\.[0-9]*)?")
_SWAP_MARKS = str.maketrans(",.", ".,")
_TYPOGRAPHY = str.maketrans({"\u2212": "-", "\u2019": "'", "\u200b": None, "\ufeff": None})
_UNITS = r"k|m|mm|mn|b|bn|bps?|million|billion|y|years?|usd|eur|gbp|jpy|chf|[千万億円]+"
_DRESSED_NUMBER = re.compile(rf"(?:{_UNITS})?[\W_]*[0-9][\W0-9e]*(?:{_UNITS})?\W*")
_MISTYPED_NUMBER = re.compile(r"[0-9][!-~]*")
_PLACEHOLDERS = {"na", "nan", "null", "none", "nil", "tbd", "tba", "nr", "unknown", "missing", "inf"}
_TOTAL = re.compile(r"(?:grand ?|sub-? ?)?(?:totals?|sum|summe|gesamt|totale|合 ?計|総計|小計|計) ?:?")
_UNIT = re.compile(r"\s*(?:\([^()]*\)|\[[^\[\]]*\]|%)$")
_BASIS_POINTS = re.compile(r"\+?([0-9][0-9,. ']{0,11}?) ?(?:bps?|basis points?)")
_LONGEST_NUMBER = 64

# A quick first look, since most text is names: no number holds a letter other than its exponent's.
could_be_number = re.compile(r"[^A-DF-Za-df-z]+").fullmatch


def tidy(text: str) -> str:
    """Full-width letters and odd spaces made plain, and the ends trimmed."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_TYPOGRAPHY)
    return text.strip()


def label_key(text: str) -> str:
    """What two spellings of one label have in common."""
    return " ".join(tidy(text).casefold().split())


def label_keys(texts: list[str]) -> list[str]:
    """Of a long list, as one text, which is ten times quicker than one by one."""
    keys = label_key("\0".join(texts)).split("\0")
    return list(map(str.strip, keys) if len(keys) == len(texts) else map(label_key, texts))


def column_key(name: str) -> str:
    """A column's name without case, spacing or a unit after it."""
    key = label_key(name)
    return _UNIT.sub("", key) or key


def choice_key(text: str) -> str:
    return re.sub(r"[\s_-]", "", tidy(text).casefold())


def read_number(text: str, decimal: str | None = None) -> float | None:
    """The one number that `text` can mean. `decimal` is the decimal mark, where it is known."""
    candidates = readings(text)
    if decimal:
        return candidates.get(decimal)
    values = set(candidates.values())
    return values.pop() if len(values) == 1 else None


def readings(text: str) -> dict[str, float]:
    """The value of `text` under each decimal mark with which it is a number."""
    if not could_be_number(text):
        return {}
    text = tidy(text)
    if len(text) > _LONGEST_NUMBER:
        return {}
    percent = text.endswith("%")
    if percent:
        text = text[:-1].rstrip()
    found = {}
    for mark, spelling in ((".", text), (",", text.translate(_SWAP_MARKS))):
        grouped = None if percent else _GROUPED.fullmatch(spelling)
        if grouped and grouped[2] != ".":
            spelling = spelling.replace(grouped[2], "")
        if _PLAIN.fullmatch(spelling) and math.isfinite(value := float(spelling)):
            found[mark] = from_percent(value) if percent else value
    return found


def from_percent(value: float) -> float:
    """Shifts the decimal exponent, so that 7.59% is the very number that 0.0759 is."""
    digits, _, exponent = repr(float(value)).partition("e")
    return float(f"{digits}e{int(exponent or 0) - 2}")


def read_basis_points(text: str) -> float | None:
    """Reads "185bp" as 0.0185."""
    found = _BASIS_POINTS.fullmatch(label_key(text))
    number = read_number(found[1]) if found else None
    return None if number is None else from_percent(from_percent(number))


def is_heading(text: str) -> bool:
    """False for text that stands where a number should, such as "n/a", "1,200" or "USD 5m"."""
    key = label_key(text)
    letters = "".join(filter(str.isalpha, key))
    if not letters:
        return key in ("%", "(%)", "$", "€", "£", "¥")
    like_a_number = _DRESSED_NUMBER.fullmatch(key[:_LONGEST_NUMBER]) or _MISTYPED_NUMBER.fullmatch(key)
    return letters not in _PLACEHOLDERS and not like_a_number


def is_total_label(text: str) -> bool:
    return _TOTAL.fullmatch(label_key(text)) is not None


def label_text(item: object) -> str:
    """A cell as a label: the number 7 and the text "7" are one."""
    if isinstance(item, float):
        return "" if item != item else repr(item).removesuffix(".0")
    return "" if item is None else label_key(str(item))
