"""One declaration per worksheet function. Importing a family adds its functions to FUNCTIONS."""

from importlib import import_module

from xlcredit.functions.catalogue import FUNCTIONS

# The order here is the order of the function list.
for _family in (
    "portfolio.books",
    "portfolio.true_loss",
    "portfolio.deviation",
    "portfolio.totals",
    "portfolio.borrowers",
    "collateral",
    "loan_book.parts",
    "portfolio.sectors",
    "tranches",
    "intensity.single_name",
    "intensity.standard_cds",
    "intensity.cds_curve",
    "intensity.rate_curve",
    "bonds",
    "fitting",
    "back_test",
    "provisions.migration",
    "provisions.migration_var",
    "provisions.credit_loss",
    "provisions.staging",
    "intensity.pools",
    "clearing.counterparties",
    "loans.secured",
    "loans.topup",
    "loans.noisy_accounts",
    "general",
):
    import_module(f"{__name__}.{_family}")

__all__ = ["FUNCTIONS"]
