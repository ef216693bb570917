"""Finding the columns of a user's loan file under their usual names."""

import re
from collections.abc import Mapping, Sequence

from xlcredit.cells.errors import shown
from xlcredit.cells.text import column_key
from xlcredit.files import UserError

# For each role, groups of names from the most to the least telling. Within a group there is no order.
USUAL_NAMES = {
    "ead": (
        ("ead", "exposure at default"),
        ("exposure", "エクスポージャー", "与信額"),
        ("balance", "outstanding", "principal", "残高", "貸出残高"),
        ("amount", "notional"),
    ),
    "pd": (("pd", "probability of default", "default probability", "デフォルト確率", "デフォルト率"),),
    "lgd": (("lgd", "loss given default", "デフォルト時損失率", "損失率"),),
    "rating": (("rating", "格付", "格付け"), ("grade",)),
    "borrower": (
        ("obligor", "borrower", "債務者", "債務者名"),
        ("counterparty", "customer", "client", "company", "取引先"),
        ("name",),
    ),
    "sector": (("sector", "業種"), ("industry",)),
}
# Words that leave a header's meaning as it is. "Undrawn amount" or "Stressed PD" must not match.
_FILLERS = re.compile(
    r"\b(?:loan|credit|current|total|gross|internal|name|id|amount|balance|in|pct|percent"
    r"|one year|1 ?y(?:ea)?r?|12 ?m|usd|eur|gbp|jpy|chf|k|m|mn|000s?)\b"
)


def _words(header: str) -> str:
    return " ".join(re.split(r"[\W_]+", column_key(header))).strip()


def _matches(headers: Sequence[str], names: Sequence[str]) -> list[int]:
    exact = [
        i
        for i, header in enumerate(headers)
        if _words(header).replace(" ", "") in [n.replace(" ", "") for n in names]
    ]
    return exact or [
        i
        for i, header in enumerate(headers)
        if any(
            re.search(rf"\b{name}\b", _words(header))
            and not _FILLERS.sub("", _words(header).replace(name, "")).strip()
            for name in names
        )
    ]


def looks_like_loans(headers: Sequence[str]) -> bool:
    return any(_matches(headers, names) for names in USUAL_NAMES["ead"])


def find_columns(headers: Sequence[str], chosen: Mapping[str, str | None]) -> dict[str, int]:
    """The position of each role's column. `chosen` holds the user's flags."""
    listed = f"Columns: {', '.join(filter(None, headers))}."
    found = {}
    for role, groups in USUAL_NAMES.items():
        if name := chosen.get(role):
            candidates = [i for i, header in enumerate(headers) if header == name]
            candidates = candidates or [
                i for i, header in enumerate(headers) if column_key(header) == column_key(name)
            ]
            if not candidates:
                raise UserError(f"--{role}: there is no column {shown(name)}. {listed}")
        else:
            candidates = next(filter(None, (_matches(headers, names) for names in groups)), [])
        if len(candidates) > 1:
            raise UserError(
                f"Several columns could be {role}: {', '.join(headers[i] for i in candidates)}. "
                f"Choose with --{role}."
            )
        if candidates:
            found[role] = candidates[0]
    if "ead" not in found:
        raise UserError(f"No column looks like the exposure. Name it with --ead. {listed}")
    if not found.keys() & {"pd", "rating"}:
        raise UserError(f"No column looks like the PD or a rating. Name one with --pd or --rating. {listed}")
    return found
