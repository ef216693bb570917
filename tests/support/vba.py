"""The built add-in's VBA in an interpreter. Only the module that calls Windows is replaced."""

import math
from functools import cache
from importlib import import_module

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter import EMPTY, MISSING, VBAArray, VBAErrorValue, VBAObject, _runtime, method

from xlcredit.excel.link import UDF_MODULE
from xlcredit.excel.udfs import EXCEL_ERRORS
from xlcredit.functions import FUNCTIONS
from xlcredit.version import VERSION

# Every test starts its own Excel, and parsing the same modules again would take most of its time.
_runtime.parse_module = cache(_runtime.parse_module)

STAND_IN = """
Public standIn As Object
Public callingRange As Object
Public toolbarDisabled As Boolean
Public editBoxes As Long
Public from1904 As Boolean

Public Sub Attach(ByVal server As Object)
    Set standIn = server
End Sub

Public Sub CallFrom(ByVal address As String, ByVal toolbar As Boolean, ByVal boxes As Long)
    Set callingRange = Range(address)
    toolbarDisabled = toolbar
    editBoxes = boxes
End Sub

Public Function RegistryText(ByVal machineWide As Boolean, ByVal valueName As String) As String
    RegistryText = standIn.Registry(machineWide, valueName)
End Function

Public Function StartPython(ByVal folder As String, ByVal command As String, ByVal dlls As String) As Object
    standIn.Start folder, command, dlls
    Set StartPython = standIn
End Function

Public Function ToolbarIsDisabled() As Boolean
    ToolbarIsDisabled = toolbarDisabled
End Function

Public Function OpenDialogs() As Collection
    Dim found As New Collection
    If editBoxes > 0 Then found.Add 1
    Set OpenDialogs = found
End Function
Public Function CountOfParts(ByVal dialog As Variant, ByVal className As String) As Long
    CountOfParts = IIf(className = "EDTBX", editBoxes, 1)
End Function
Public Function DialogIsOpen() As Boolean  ' as the add-in of 0.2.0 asks
End Function
Public Function EscapeIsDown() As Boolean
    EscapeIsDown = standIn.Escape(Application.StatusBar)
End Function

Public Function PickedFile(ByVal kinds As String, ByVal title As String) As String
    PickedFile = standIn.Pick(title)
End Function

Public Function PickedFiles(ByVal kinds As String, ByVal title As String) As String
    PickedFiles = standIn.Pick(title)
End Function

Public Function CallingCell() As Object
    Set CallingCell = callingRange
End Function
Public Function CountsFrom1904() As Boolean
    CountsFrom1904 = from1904
End Function
Public Sub Keep(ByVal value As Variant)
    standIn.Keep value
End Sub
"""


def rows_of(array):
    (top, bottom), (left, right) = array.bounds
    return [[array.get([i, j]) for j in range(left, right + 1)] for i in range(top, bottom + 1)]


def over_com(value):
    """A VBA value as pywin32 delivers it."""
    if isinstance(value, VBAArray):
        return tuple(map(over_com, rows_of(value) if value.dimensions == 2 else value.elements()))
    if isinstance(value, list):
        return tuple(map(over_com, value))
    if isinstance(value, VBAErrorValue):
        return 0x800A0000 - 2**32 + value.number
    assert not isinstance(value, VBAObject), "an object must never reach Python"
    if value is EMPTY:
        return None
    return value if isinstance(value, bool | str) else float(value)


def to_vba(value, base=1):
    if not isinstance(value, list):
        return MISSING if value is None else value
    if len(value) == 1:
        return VBAArray([(base, base + len(value[0]) - 1)], items=list(value[0]))
    bounds = [(base, base + len(value) - 1), (base, base + len(value[0]) - 1)]
    return VBAArray(bounds, items=[item for column in zip(*value, strict=True) for item in column])


class Server(VBAObject):
    def __init__(self):
        self.starts = self.calls = 0
        self.alive, self.can_start, self.fault_at_start = False, True, 1000
        self.machine = {}
        self.user = {"Python": "C:\\env\\Scripts\\pythonw.exe", "DllFolder": "C:\\env", "Templates": "C:\\t"}
        self.version = VERSION
        self.status_bars = []
        self.files = []  # that the user picks
        self.escape_after = self.interrupt_after = math.inf  # waits

    @method
    def Registry(self, machine_wide, name):
        return (self.machine if machine_wide else self.user).get(name, "")

    @method
    def Escape(self, status_bar):
        self.status_bars.append(status_bar)
        return len(self.status_bars) > self.escape_after

    @method
    def Pick(self, title):
        return str(self.files.pop(0))

    @method
    def Start(self, folder, command, library):
        self.starts += 1
        self.started = folder, command, library
        if not self.can_start:
            raise VBARuntimeError(self.fault_at_start, "pythonw.exe is blocked")
        self.alive = True

    @method
    def CallUDF(self, module, name, arguments, workbook, caller):
        if not self.alive:
            raise VBARuntimeError(462, "The remote server machine does not exist")
        assert (workbook, caller) == (EMPTY, EMPTY)
        if (module, name) == (UDF_MODULE, "CR_VERSION"):
            return self.version
        if name == "WAIT" and len(self.status_bars) > self.interrupt_after:
            raise VBARuntimeError(18, "User interrupt occurred")
        if name in FUNCTIONS:
            self.calls += 1
            self.received = over_com(arguments)
        rows = getattr(import_module(module), name)(*over_com(arguments))
        return rows[0][0] if len(rows) == len(rows[0]) == 1 else to_vba(rows, base=0)

    @method
    def Keep(self, value):
        self.kept = value


def shown(value):
    """A VBA result as values, with an error as its code."""
    if isinstance(value, VBAArray):
        return [[shown(item) for item in row] for row in rows_of(value)]
    return EXCEL_ERRORS[value.number] if isinstance(value, VBAErrorValue) else value


def accept_what_the_interpreter_lacks(monkeypatch, app):
    """The tests of MacroOptions and of links bring stand-ins of their own."""
    kind = type(app.application)
    get, put = kind.vba_get, kind.vba_set

    def vba_get(self, name, *rest, **named):
        return EMPTY if name in ("MacroOptions", "Iteration") else get(self, name, *rest, **named)

    def vba_set(self, name, *rest, **named):
        return None if name == "EnableCancelKey" else put(self, name, *rest, **named)

    monkeypatch.setattr(kind, "vba_get", vba_get)
    monkeypatch.setattr(kind, "vba_set", vba_set)

    book = type(app.application.vba_get("ActiveWorkbook"))
    get_of_book = book.vba_get

    def of_a_plain_workbook(self, name, *rest, **named):
        if name == "BuiltinDocumentProperties":
            raise VBARuntimeError(5, "It has no author")
        plain = {"IsAddin": False, "LinkSources": EMPTY}
        return plain[name] if name in plain else get_of_book(self, name, *rest, **named)

    monkeypatch.setattr(book, "vba_get", of_a_plain_workbook)


@cache
def _modules(addin):
    with ExcelFile(addin) as built:
        names = set(built.module_names()) - {"Native", "ThisWorkbook", "Sheet1"}
        return {name: built.get_module(name) for name in names}


class Excel:
    def __init__(self, addin):
        self.app, self.server = ExcelApplication(), Server()
        self.app.add_workbook()
        for name, source in _modules(addin).items():
            self.app.add_module(source, name=name)
        self.app.add_module(STAND_IN, name="Native")
        self.app.run("Attach", self.server)
        self.sheet = self.app.sheet(1)

    def evaluate(self, expression, cell="Z1", wizard=False, opening_csv=False, edit_boxes=0):
        if wizard:
            self.app.evaluate(f'Range("{cell}").Select')
        edit_boxes = edit_boxes or 5 * wizard
        self.app.run("CallFrom", cell, bool(edit_boxes) or opening_csv, edit_boxes)
        self.app.evaluate(f"Keep({expression})")
        return shown(self.server.kept)

    def call(self, name, values):
        self.app.run("CallFrom", "Z1", False, 0)
        return shown(self.app.interpreter.run(name, [to_vba(value) for value in values]))
