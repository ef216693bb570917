' What only Windows, xlwings' DLL or a real Excel can answer, so that tests can stand in for this module.
Option Explicit
Option Private Module

#If Win64 Then
    Private Const DLL_NAME As String = "{dll64}"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "{dll64}" (ByRef result As Variant, ByVal commandLine As String, ByVal activation As Long) As Long
#Else
    Private Const DLL_NAME As String = "{dll32}"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "{dll32}" (ByRef result As Variant, ByVal commandLine As String, ByVal activation As Long) As Long
#End If
Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal fileName As LongPtr) As LongPtr
Private Declare PtrSafe Function GetCurrentDirectoryW Lib "kernel32" (ByVal size As Long, ByVal buffer As LongPtr) As Long
Private Declare PtrSafe Function SetCurrentDirectoryW Lib "kernel32" (ByVal folder As LongPtr) As Long

Public Function StartPython() As Object
    Dim dllPath As String, folder As String, previous As String
    Dim result As Variant, failed As Long

    dllPath = DllFolder() & "\" & DLL_NAME
    If LoadLibraryW(StrPtr(dllPath)) = 0 Then Err.Raise 1000, , dllPath & " is missing or blocked."
    ' Forget a dead server first: the DLL notices only some of the ways in which one dies.
    XLPyDLLActivateAuto result, ServerCommand(), -1

    previous = String$(1024, vbNullChar)
    GetCurrentDirectoryW 1024, StrPtr(previous)
    folder = PythonFolder()
    If SetCurrentDirectoryW(StrPtr(folder)) = 0 Then Err.Raise 1000, , folder & " is missing."
    On Error GoTo Restore
    failed = XLPyDLLActivateAuto(result, ServerCommand(), 1)
Restore:
    If Err.Number <> 0 Then
        failed = 1
        result = Err.Description
    End If
    SetCurrentDirectoryW StrPtr(previous)
    If failed <> 0 Then Err.Raise 1000, , CStr(result)
    Set StartPython = result
End Function

' Excel has no property for this. The old toolbar is disabled while Insert Function is open.
Public Function InFunctionWizard() As Boolean
    On Error Resume Next
    InFunctionWizard = Not Application.CommandBars("Standard").Controls(1).Enabled
End Function

Public Function CallingCell() As Object
    On Error Resume Next
    If TypeName(Application.Caller) = "Range" Then Set CallingCell = Application.Caller.Cells(1, 1)
End Function

' The calling workbook's date system. A call from a macro has no workbook, and VBA counts from 1900.
Public Function CountsFrom1904() As Boolean
    Dim cell As Object

    Set cell = CallingCell()
    If Not cell Is Nothing Then CountsFrom1904 = cell.Worksheet.Parent.Date1904
End Function
