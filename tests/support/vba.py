"""The built add-in's VBA in an interpreter. Only the module that calls Windows is replaced."""

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter import EMPTY, MISSING, VBAArray, VBAErrorValue, VBAObject, method

from xlcredit.excel.udfs import EXCEL_ERRORS, answer
from xlcredit.functions import FUNCTIONS

STAND_IN = """
Public standIn As Object
Public callingRange As Object
Public wizardOpen As Boolean
Public from1904 As Boolean
Public Sub Attach(ByVal server As Object)
    Set standIn = server
End Sub
Public Sub CallFrom(ByVal address As String, ByVal wizard As Boolean)
    Set callingRange = Range(address)
    wizardOpen = wizard
End Sub
Public Function StartPython() As Object
    standIn.Start
    Set StartPython = standIn
End Function
Public Function InFunctionWizard() As Boolean
    InFunctionWizard = wizardOpen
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
        self.alive, self.can_start = False, True

    @method
    def Start(self):
        self.starts += 1
        if not self.can_start:
            raise VBARuntimeError(1000, "pythonw.exe is blocked")
        self.alive = True

    @method
    def CallUDF(self, module, name, arguments, workbook, caller):
        if not self.alive:
            raise VBARuntimeError(462, "The remote server machine does not exist")
        assert (module, workbook, caller) == ("xlcredit.excel.udfs", EMPTY, EMPTY)
        self.calls += 1
        self.received = over_com(arguments)
        rows = answer(FUNCTIONS[name], self.received)
        return rows[0][0] if len(rows) == len(rows[0]) == 1 else to_vba(rows, base=0)

    @method
    def Keep(self, value):
        self.kept = value


def shown(value):
    """A VBA result as values, with an error as its code."""
    if isinstance(value, VBAArray):
        return [[shown(item) for item in row] for row in rows_of(value)]
    return EXCEL_ERRORS[value.number] if isinstance(value, VBAErrorValue) else value


class Excel:
    def __init__(self, addin):
        self.app, self.server = ExcelApplication(), Server()
        self.app.add_workbook()
        with ExcelFile(addin) as built:
            for name in set(built.module_names()) - {"Native", "ThisWorkbook", "Sheet1"}:
                self.app.add_module(built.get_module(name), name=name)
        self.app.add_module(STAND_IN, name="Native")
        self.app.run("Attach", self.server)
        self.sheet = self.app.sheet(1)

    def evaluate(self, expression, cell="Z1", wizard=False):
        self.app.run("CallFrom", cell, wizard)
        self.app.evaluate(f"Keep({expression})")
        return shown(self.server.kept)

    def call(self, name, values):
        self.app.run("CallFrom", "Z1", False)
        return shown(self.app.interpreter.run(name, [to_vba(value) for value in values]))
