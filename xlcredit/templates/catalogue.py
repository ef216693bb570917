"""Every template, by the name of its file. `python -m xlcredit.templates.catalogue DIR` builds them."""

import sys
from pathlib import Path
from types import ModuleType

from xlcredit.files import write_whole
from xlcredit.templates import (
    approximations,
    bond_book,
    cds_desk,
    central_clearing,
    credit_derivatives,
    loan_book,
    noisy_accounts,
    provisions,
    secured_loan,
    self_check,
    top_up_loan,
    tranche_capital,
)
from xlcredit.xlsx.archive import pack

TEMPLATES: dict[str, ModuleType] = {
    "loan-book.xlsx": loan_book,
    "provisions.xlsx": provisions,
    "portfolio-approximations.xlsx": approximations,
    "tranche-capital.xlsx": tranche_capital,
    "credit-derivatives.xlsx": credit_derivatives,
    "cds-desk.xlsx": cds_desk,
    "bond-book.xlsx": bond_book,
    "central-clearing.xlsx": central_clearing,
    "secured-loan.xlsx": secured_loan,
    "top-up-loan.xlsx": top_up_loan,
    "noisy-accounts.xlsx": noisy_accounts,
    "self-check.xlsx": self_check,
}


def build(name: str) -> bytes:
    parts, failures = TEMPLATES[name].build().finished()
    if failures:
        raise RuntimeError(
            "\n".join(f"{name}, {place}: {error.code} {error.reason}" for place, error in failures[:10])
        )
    return pack(parts)


if __name__ == "__main__":
    for file_name in sys.argv[2:] or TEMPLATES:
        write_whole(Path(sys.argv[1], file_name), build(file_name))
        print("Built", file_name)
