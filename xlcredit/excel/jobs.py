"""Calls that may be long. Each runs in a thread, and Excel asks again until it is done, or cancels it.

So no COM call lasts long enough for Excel to freeze, or to say that it is waiting for another application.
"""

import ctypes
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from xlcredit.calls.calling import INTERNAL_FAULT
from xlcredit.calls.declaration import Function
from xlcredit.cells.errors import NA, VALUE, CellError
from xlcredit.excel import sharing
from xlcredit.excel.udfs import Reply, answer, as_udf, encode
from xlcredit.files import UserError
from xlcredit.functions import FUNCTIONS

_TAKEN = ("begin", "sheet", "cells", "table", "name", "end", "text")
PENDING = "\x02"
FIRST_WAIT_SECONDS = 0.25  # most calls end within this, and so need one round trip
_LATER_WAIT_SECONDS = 0.04  # shorter than a tap on Esc, which is looked for between two waits


class _Cancelled(BaseException):
    """Not an Exception, so that no model's handler takes it for a fault of its own."""


class _Job(threading.Thread):
    def __init__(self, work: Callable[[], Reply]) -> None:
        super().__init__(daemon=True)
        self.work = work
        self.reply = _failure(NA, "The calculation was cancelled.")

    def run(self) -> None:
        with suppress(_Cancelled):
            try:
                self.reply = self.work()
            except UserError as error:
                self.reply = _failure(VALUE, str(error))
            except Exception as error:
                self.reply = _failure(VALUE, f"{INTERNAL_FAULT}: {type(error).__name__}: {error}")

    def wait(self, seconds: float) -> Reply:
        self.join(seconds)
        return [[PENDING]] if self.is_alive() else self.reply

    def cancel(self) -> None:
        """The thread stops at its next line of Python."""
        if self.is_alive():
            ctypes.pythonapi.PyThreadState_SetAsyncExc(
                ctypes.c_ulong(self.ident or 0), ctypes.py_object(_Cancelled)
            )


_current: list[_Job] = []  # one at most, since Excel waits for each call


def _failure(code: str, reason: str) -> Reply:
    return [[encode(CellError(code, reason))]]


def _begin(work: Callable[[], Reply]) -> Reply:
    _cancel()  # a job that VBA abandoned must not run on
    _current.append(_Job(work))
    _current[0].start()
    return _wait(FIRST_WAIT_SECONDS)


def _wait(seconds: float) -> Reply:
    if not _current:
        return _failure(VALUE, "Python lost this calculation. Press Ctrl+Alt+F9 to try again.")
    reply = _current[0].wait(seconds)
    if reply is _current[0].reply:
        _current.clear()
    return reply


def _cancel() -> Reply:
    while _current:
        _current.pop().cancel()
    return [[True]]


def _call(function: Function, is_instant: bool, values: tuple[Any, ...]) -> Reply:
    if is_instant and tuple not in map(type, values):  # a thread would cost more than the call
        return answer(function, values)
    return _begin(partial(answer, function, values))


def _ask(step: str, values: tuple[Any, ...]) -> Reply:
    from xlcredit.excel import reports  # it loads the engine, which no formula should wait for

    return [list(getattr(reports, step)(*values))]


def _take(what: str, values: tuple[Any, ...]) -> Reply:
    from xlcredit.excel import receiving

    return _begin(lambda: [[getattr(receiving, what)(*values) or what]])


_ENTRIES: dict[str, Callable[[tuple[Any, ...]], Reply]] = {
    **{name: partial(_call, function, function.instant) for name, function in FUNCTIONS.items()},
    "WAIT": lambda values: _wait(_LATER_WAIT_SECONDS),
    "CANCEL": lambda values: _cancel(),
    "SCRATCH_FILE": lambda values: _begin(lambda: [[sharing.scratch_file()]]),
    "REPORT_START": lambda values: _begin(partial(_ask, "start", values)),
    "REPORT_MAKE": lambda values: _begin(partial(_ask, "make", values)),
    "REPORT_ANSWER": lambda values: _begin(partial(_ask, "answer", values)),
    "VALUES_COPY": lambda values: _begin(lambda: [sharing.save_values_copy(*values)]),
    **{f"TAKE_{what.upper()}": partial(_take, what) for what in _TAKEN},
}
globals().update({name: as_udf(name, entry) for name, entry in _ENTRIES.items()})
