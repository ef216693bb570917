"""One declaration per worksheet function. Importing a family adds its functions to FUNCTIONS."""

from importlib import import_module

from xlcredit.calls.declaration import FUNCTIONS

# The order here is the order of the function list.
for _family in (
    *("books", "true_loss", "sectors", "tranches"),
    *("intensity", "pools", "clearing"),
    *("secured", "topup", "noisy_accounts", "general"),
):
    import_module(f"{__name__}.{_family}")

__all__ = ["FUNCTIONS"]
