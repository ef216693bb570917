"""Importing this makes Ctrl+C end the xlcredit command without a traceback, even while it still loads.

A program that only imports the package keeps its own way.
"""

import os
import sys
from types import TracebackType


def _is_the_command() -> bool:
    launcher = sys.argv[0] if getattr(sys, "argv", None) else ""
    if launcher == "-m":
        return sys.orig_argv[len(sys.orig_argv) - len(sys.argv)] == "xlcredit"
    return os.path.basename(launcher).lower().removesuffix(".exe") == "xlcredit"


def _without_interrupts(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    if not issubclass(kind, KeyboardInterrupt):
        sys.__excepthook__(kind, error, trace)


if _is_the_command():
    sys.excepthook = _without_interrupts
