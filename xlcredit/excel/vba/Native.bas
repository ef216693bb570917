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
Private Declare PtrSafe Function GetCurrentProcessId Lib "kernel32" () As Long
Private Declare PtrSafe Function RegOpenKeyExW Lib "advapi32" (ByVal hive As LongPtr, ByVal path As LongPtr, ByVal options As Long, ByVal rights As Long, ByRef key As LongPtr) As Long
Private Declare PtrSafe Function RegGetValueW Lib "advapi32" (ByVal key As LongPtr, ByVal path As LongPtr, ByVal valueName As LongPtr, ByVal flags As Long, ByVal kind As LongPtr, ByVal buffer As LongPtr, ByRef size As Long) As Long
Private Declare PtrSafe Function RegCloseKey Lib "advapi32" (ByVal key As LongPtr) As Long
Private Declare PtrSafe Function FindWindowExW Lib "user32" (ByVal owner As LongPtr, ByVal previous As LongPtr, ByVal className As LongPtr, ByVal title As LongPtr) As LongPtr
Private Declare PtrSafe Function IsWindowVisible Lib "user32" (ByVal handle As LongPtr) As Long
Private Declare PtrSafe Function GetWindowThreadProcessId Lib "user32" (ByVal handle As LongPtr, ByRef process As Long) As Long
Private Declare PtrSafe Function GetForegroundWindow Lib "user32" () As LongPtr
Private Declare PtrSafe Function GetAsyncKeyState Lib "user32" (ByVal key As Long) As Integer

Private Const HKEY_CURRENT_USER As Long = &H80000001
Private Const HKEY_LOCAL_MACHINE As Long = &H80000002
Private Const READ_64_BIT_VIEW As Long = &H101  ' so that 32-bit Excel sees the same values
Private Const TEXT_ONLY As Long = 2
Private Const ESCAPE_KEY As Long = 27

Public Function RegistryText(ByVal machineWide As Boolean, ByVal valueName As String) As String
    Dim hive As LongPtr, key As LongPtr, path As String, buffer As String, size As Long

    If machineWide Then hive = HKEY_LOCAL_MACHINE Else hive = HKEY_CURRENT_USER
    path = "{registry_key}"
    If RegOpenKeyExW(hive, StrPtr(path), 0, READ_64_BIT_VIEW, key) <> 0 Then Exit Function
    buffer = String$(2048, vbNullChar)
    size = 2 * (Len(buffer) - 1)
    If RegGetValueW(key, 0, StrPtr(valueName), TEXT_ONLY, 0, StrPtr(buffer), size) = 0 Then
        RegistryText = Left$(buffer, InStr(buffer, vbNullChar) - 1)
    End If
    RegCloseKey key
End Function

Public Function StartPython(ByVal folder As String, ByVal commandLine As String, ByVal library As String) As Object
    Dim dllPath As String, previous As String
    Dim result As Variant, failed As Long

    dllPath = library & "\" & DLL_NAME
    If LoadLibraryW(StrPtr(dllPath)) = 0 Then Err.Raise 1000, , dllPath & " is missing or blocked."
    ' Forget a dead server first: the DLL notices only some of the ways in which one dies.
    XLPyDLLActivateAuto result, commandLine, -1

    previous = String$(1024, vbNullChar)
    GetCurrentDirectoryW 1024, StrPtr(previous)
    If SetCurrentDirectoryW(StrPtr(folder)) = 0 Then Err.Raise 1000, , folder & " is missing."
    On Error GoTo Restore
    failed = XLPyDLLActivateAuto(result, commandLine, 1)
Restore:
    If Err.Number <> 0 Then
        failed = 1
        result = Err.Description
    End If
    SetCurrentDirectoryW StrPtr(previous)
    If failed <> 0 Then Err.Raise 1000, , CStr(result)
    Set StartPython = result
End Function

Public Function ToolbarIsDisabled() As Boolean
    On Error Resume Next
    ToolbarIsDisabled = Not Application.CommandBars("Standard").Controls(1).Enabled
End Function

' This Excel's visible built-in dialogs. In every language they have this class.
Public Function OpenDialogs() As Collection
    Dim className As String, handle As LongPtr

    Set OpenDialogs = New Collection
    className = "bosa_sdm_XL9"
    Do
        handle = FindWindowExW(0, handle, StrPtr(className), 0)
        If handle = 0 Then Exit Function
        If BelongsToThisExcel(handle) And IsWindowVisible(handle) <> 0 Then OpenDialogs.Add handle
    Loop
End Function

Public Function CountOfParts(ByVal dialog As Variant, ByVal className As String) As Long
    Dim handle As LongPtr

    Do
        handle = FindWindowExW(dialog, handle, StrPtr(className), 0)
        If handle = 0 Then Exit Function
        CountOfParts = CountOfParts + 1
    Loop
End Function

Public Function EscapeIsDown() As Boolean
    If BelongsToThisExcel(GetForegroundWindow()) Then EscapeIsDown = (GetAsyncKeyState(ESCAPE_KEY) < 0)
End Function

Private Function BelongsToThisExcel(ByVal handle As LongPtr) As Boolean
    Dim process As Long

    GetWindowThreadProcessId handle, process
    BelongsToThisExcel = (process = GetCurrentProcessId())
End Function

Public Function PickedFile(ByVal kinds As String, ByVal title As String) As String
    Dim picked As Variant

    picked = Application.GetOpenFilename(kinds, 1, title)
    If VarType(picked) = vbString Then PickedFile = picked
End Function

' Their names, a line each.
Public Function PickedFiles(ByVal kinds As String, ByVal title As String) As String
    Dim picked As Variant

    picked = Application.GetOpenFilename(kinds, 1, title, , True)
    If IsArray(picked) Then PickedFiles = Join(picked, vbLf)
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
