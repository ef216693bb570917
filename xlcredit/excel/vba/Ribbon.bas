' The buttons of the xlcredit tab, and what runs once Excel or a workbook has opened.
Option Explicit
Option Private Module

Private Const XLSX_FORMAT As Long = 51

Private described As Boolean

Public Sub AfterOpening()
    Dim book As Object

    DescribeOnce
    For Each book In Application.Workbooks
        Welcome book
    Next book
End Sub

' MacroOptions fails while no workbook is visible, so this is tried again when one appears.
Public Sub DescribeOnce()
    If described Then Exit Sub
    described = (DescribeFunctions() > 0)
    ThisWorkbook.Saved = True
End Sub

Public Sub OnTemplate(ByVal control As Object)
    On Error GoTo Failed
    ' Add opens an unsaved copy, so neither the template nor a user's file can be overwritten.
    Welcome Application.Workbooks.Add(TemplateFolder() & "\" & control.Tag)
    Exit Sub
Failed:
    MsgBox "The template could not be opened. Close Excel and run install.cmd again." & vbLf & Err.Description, vbExclamation, "xlcredit"
End Sub

Public Sub OnFunctionList(ByVal control As Object)
    Dim table As Variant, target As Object

    table = AskPython("CR_HELP", Array(Empty))
    If IsFailure(table) Then
        MsgBox FailureReason(table), vbExclamation, "xlcredit"
        Exit Sub
    End If
    Set target = Application.Workbooks.Add.Worksheets(1).Range("A1").Resize(UBound(table, 1) + 1, UBound(table, 2) + 1)
    target.NumberFormat = "@"
    target.Value2 = table
    target.Rows(1).Font.Bold = True
    target.ColumnWidth = 30
End Sub

Public Sub OnExplain(ByVal control As Object)
    Dim reason As String

    If TypeName(Application.ActiveCell) = "Range" Then
        ' Another program wrote this workbook, so nothing told us at its opening that it uses us.
        If IsUnknown(Application.ActiveCell) And WithOurCallsBare(FormulaOf(Application.ActiveCell)) <> "" Then
            If IsFailure(AskPython("CR_VERSION", Array(Empty))) Then
                OnCheck control
                Exit Sub
            End If
            AdoptWorkbook Application.ActiveCell.Worksheet.Parent
            reason = "Excel did not know the CR_ functions in this workbook. They are now entered again. "
        End If
        reason = reason & ReasonFor(Application.ActiveCell)
    End If
    If reason = "" Then reason = "Select a cell in which a CR_ function shows an error."
    MsgBox reason, vbInformation, "xlcredit"
End Sub

Public Sub OnCheck(ByVal control As Object)
    Dim version As Variant

    AllowAnotherStart
    version = AskPython("CR_VERSION", Array(Empty))
    If IsFailure(version) Then
        MsgBox FailureReason(version) & DoctorAdvice(), vbExclamation, "xlcredit"
    Else
        AfterOpening  ' for the workbooks that have waited for Python
        MsgBox "xlcredit " & version & " is working, with the add-in of version " & ADDIN_VERSION & _
            ". To try every function in this Excel, open Templates, Self check.", vbInformation, "xlcredit"
    End If
End Sub

Private Function DoctorAdvice() As String
    On Error Resume Next  ' the registry may name no Python
    DoctorAdvice = vbLf & vbLf & "For details, run this in a command prompt:" & vbLf & _
        """" & PythonFolder() & "\python.exe"" -m xlcredit doctor"
End Function

Public Sub OnValuesCopy(ByVal control As Object)
    Dim book As Object, stem As String, target As Variant

    Set book = Application.ActiveWorkbook
    If book Is Nothing Then Exit Sub
    ReplacePlaceholders
    If Application.CalculationState <> xlDone Then
        MsgBox "Some figures are not up to date. Press F9, then click again.", vbExclamation, "xlcredit"
        Exit Sub
    End If
    stem = book.Name
    If InStrRev(stem, ".") > 0 Then stem = Left$(stem, InStrRev(stem, ".") - 1)
    target = Application.GetSaveAsFilename(stem & "-values.xlsx", "Excel Workbook (*.xlsx), *.xlsx")
    If VarType(target) = vbString Then MsgBox SaveValuesCopy(book, CStr(target)), vbInformation, "xlcredit"
End Sub

' SaveCopyAs leaves the open workbook and its file as they are. Python strips that copy, and removes it.
Public Function SaveValuesCopy(ByVal book As Object, ByVal target As String) As String
    Dim reply As Variant

    On Error GoTo Failed
    reply = AskPython("SCRATCH_FILE", Array(Empty))
    If Not IsFailure(reply) Then
        book.SaveCopyAs reply
        reply = AskPython("VALUES_COPY", Array(reply, target, book.Name))
    End If
    If IsArray(reply) Then reply = Uploaded(AsGrid(reply))
    If IsFailure(reply) Then SaveValuesCopy = "No copy was made. " & FailureReason(reply) Else SaveValuesCopy = reply
    Exit Function
Failed:
    SaveValuesCopy = "No copy was made. " & Err.Description
End Function

' Only Excel can write to OneDrive or SharePoint. The reply has a message, a file, and its address there.
Private Function Uploaded(ByVal reply As Variant) As String
    Dim book As Object, problem As String

    Set book = OpenWithoutMacros(reply(0, 1), False)
    On Error Resume Next
    book.SaveAs reply(0, 2), XLSX_FORMAT
    If Err.Number <> 0 Then problem = Failure(xlErrValue, Err.Description)
    book.Close False
    Uploaded = IIf(problem = "", reply(0, 0), problem)
End Function
