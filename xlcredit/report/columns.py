"""Finding the columns of a user's loan file under their usual names."""

import re
from collections.abc import Mapping, Sequence

from xlcredit.cells.errors import shown
from xlcredit.cells.text import column_key
from xlcredit.tables.table import Table, Vocabulary
from xlcredit.xlsx.addresses import column_letters

VOCABULARY = Vocabulary(
    usual=re.compile(r"\b(ead|pd|lgd|exposure|rating|borrower|obligor)\b", re.IGNORECASE),
    shares=re.compile(
        r"(?<![a-z])(?:pd|lgd|rho|elbe)(?![a-z])|probability|loss given|recovery|確率|損失率|回収率"
    ),
)

# For each role, groups of names from the most to the least telling. Within a group there is no order.
USUAL_NAMES = {
    "ead": (
        ("ead", "exposure at default"),
        ("exposure", "エクスポージャー", "与信額"),
        ("balance", "outstanding", "outstandings", "principal", "残高", "貸出残高"),
        ("amount", "notional"),
        (
            "face value",
            "par value",
            "par",
            "nominal",
            "nominal value",
            "carrying value",
            "book value",
            "drawn amt",
        ),
        ("amnt", "amt", "bal", "upb", "out prncp", "loan size"),
    ),
    "pd": (
        ("pd", "probability of default", "default probability", "デフォルト確率", "デフォルト率"),
        (
            "prob of default",
            "prob default",
            "default prob",
            "probability default",
            "default probabilities",
            "edf",
        ),
    ),
    "lgd": (("lgd", "loss given default", "デフォルト時損失率", "損失率"), ("loss severity",)),
    "recovery": (("recovery rate", "recovery", "回収率"),),
    "rating": (("rating", "格付", "格付け"), ("grade",), ("risk rating", "risk grade", "rating class")),
    "borrower": (
        ("obligor", "borrower", "債務者", "債務者名"),
        ("counterparty", "customer", "client", "company", "取引先"),
        ("name",),
        ("issuer", "debtor", "entity", "firm"),
    ),
    "sector": (("sector", "業種"), ("industry",)),
    "class": (("asset class", "exposure class", "basel class", "basel asset class", "irb class"),),
    "maturity": (
        ("effective maturity", "remaining maturity", "residual maturity", "years to maturity"),
        ("maturity",),
    ),
    "best_el": (("best el", "elbe", "beel", "best estimate", "el best estimate"),),
}
MEANINGS = {
    "ead": "exposure",
    "pd": "PD",
    "lgd": "LGD",
    "class": "Basel asset class",
    "best_el": "best estimate of loss",
}
OPTIONAL_EXTRAS = ("class", "maturity", "best_el")

# Words that leave a header's meaning as it is. "Undrawn amount" or "Stressed PD" must not match.
_FILLERS = (
    r"loan|credit|current|total|gross|internal|name|id|amount|balance|in|pct|percent"
    r"|one year|1 ?y(?:ea)?r?|12 ?m|usd|eur|gbp|jpy|chf|k|m|mn|000s?"
)
# These count only where no header matches without them, so that they make no plain header ambiguous.
_MORE_FILLERS = (
    r"expected|predicted|estimated|annual|model|final|value|us|millions?|thousands?|years?|outstanding"
    r"|principal|facility|obligor|borrower|issuer|s p|moody ?s|fitch|external|agency|(?:19|20)[0-9]{2}"
)


def flag(role: str) -> str:
    return "--" + role.replace("_", "-")


def _words(header: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header)  # as in LoanAmount
    return " ".join(re.split(r"[\W_]+", column_key(spaced))).strip()


def _matches(headers: Sequence[str], names: Sequence[str], fillers: str) -> list[int]:
    words = [_words(header) for header in headers]
    squeezed = {name.replace(" ", "") for name in names}
    exact = [i for i, text in enumerate(words) if text.replace(" ", "") in squeezed]

    def only_fillers_beside(name: str, text: str) -> bool:
        rest, found = re.subn(rf"\b{name}\b", "", text)
        return bool(found) and not re.sub(rf"\b(?:{fillers})\b", "", rest).strip()

    return exact or [
        i for i, text in enumerate(words) if any(only_fillers_beside(name, text) for name in names)
    ]


def usual_columns(spellings: Sequence[Sequence[str]], role: str) -> list[int]:
    tries = (
        _matches(headers, names, fillers)
        for fillers in (_FILLERS, f"{_FILLERS}|{_MORE_FILLERS}")
        for headers in spellings
        for names in USUAL_NAMES[role]
    )
    return next(filter(None, tries), [])


def looks_like_loans(headers: Sequence[str]) -> bool:
    return bool(usual_columns([headers], "ead"))


def listed(table: Table) -> str:
    named = (f"{header} ({column_letters(i)})" for i, header in enumerate(table.headers, 1) if header)
    return f"Columns, by name or letter: {', '.join(named)}."


def find_columns(
    table: Table, chosen: Mapping[str, str | None], given: Sequence[str]
) -> tuple[dict[str, int], list[str]]:
    """Each role's column, and all that stops the report. `given` roles have one number for all loans."""
    found: dict[str, int] = {}
    problems = []
    unsettled = set(given)
    for role in USUAL_NAMES:
        name = chosen.get(role)
        if role in given or (not name and _is_not_needed(role, chosen, {*found, *unsettled})):
            continue
        candidates = table.named(name) if name else usual_columns(table.spellings(), role)
        if len(candidates) == 1:
            found[role] = candidates[0]
        elif name and not candidates:
            problems.append(f"{flag(role)}: there is no column {shown(name)}.")
            unsettled.add(role)
        elif candidates and (name or role not in OPTIONAL_EXTRAS):
            options = ", ".join(table.headers[i] for i in candidates)
            problems.append(f"Several columns could be {role}: {options}. Choose with {flag(role)}.")
            unsettled.add(role)
    return found, problems + _missing({*found, *unsettled})


def _is_not_needed(role: str, chosen: Mapping[str, str | None], settled: set[str]) -> bool:
    return (role == "recovery" and "lgd" in settled) or (role == "lgd" and bool(chosen.get("recovery")))


def _missing(settled: set[str]) -> list[str]:
    needs = {
        "the exposure (--ead COLUMN)": {"ead"},
        "the PD (--pd COLUMN, --rating COLUMN, or one for all: --pd 1%)": {"pd", "rating"},
        "the LGD (--lgd COLUMN, --recovery COLUMN, or one for all: --lgd 45%)": {"lgd", "recovery"},
    }
    missing = [words for words, roles in needs.items() if not roles & settled]
    return [f"No column looks like {', nor '.join(missing)}."] if missing else []
