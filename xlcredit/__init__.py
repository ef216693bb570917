"""Credit risk functions for Excel, callable from Python under the same names.

The public surface is the `CR_` functions, `loan_book` with its `LoanBook`, `InputError` and the command line.
Submodules are internal.
"""

from collections.abc import Callable
from importlib import import_module as _import_module
from typing import Any

from xlcredit import starting as _starting  # noqa: F401  # before the slow imports
from xlcredit.calls.python_host import python_function as _python_function
from xlcredit.cells.errors import InputError
from xlcredit.functions import FUNCTIONS as _FUNCTIONS
from xlcredit.version import VERSION as __version__

_EXPORTS = {name: _python_function(function) for name, function in _FUNCTIONS.items()}
globals().update(_EXPORTS)
__all__ = ["InputError", "LoanBook", "__version__", "loan_book"]  # noqa: F822
__all__ += _EXPORTS


def __getattr__(name: str) -> Callable[..., Any]:
    if name in ("loan_book", "LoanBook"):  # they load the engine, which no single formula should wait for
        return getattr(_import_module("xlcredit.report.loan_book"), name)
    raise AttributeError(f"xlcredit has no function {name}. CR_HELP() lists them.")
