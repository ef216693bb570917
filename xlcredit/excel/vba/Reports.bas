' The report's buttons. Python decides each step. Its words are only ever shown, and its files opened.
Option Explicit
Option Private Module

Private Const TITLE As String = "xlcredit: report on a loan file"
Private Const TABLE_FILES As String = "Tables,*.csv;*.txt;*.tsv;*.gz;*.xlsx;*.xlsm;*.xlsb;*.xls;*.ods,All files,*.*"
Private Const AS_SAVED As String = "as saved"

Public Sub OnReport(ByVal control As Object)
    Dim loans As String

    loans = PickedFiles(TABLE_FILES, "Choose the loan file, and any tables to join to it")
    If loans <> "" Then FollowSteps AskPython("REPORT_START", Array(loans, "", "", OpenBooks()))
End Sub

Public Sub OnSheetReport(ByVal control As Object)
    If Application.ActiveWorkbook Is Nothing Then
        MsgBox "Open the sheet that holds the loans, then click again.", vbExclamation, TITLE
    Else
        FollowSteps AskPython("REPORT_START", Array(Application.ActiveWorkbook.FullName, "", Application.ActiveSheet.Name, OpenBooks()))
    End If
End Sub

Public Sub OnNextReport(ByVal control As Object)
    Dim loans As String, previous As String

    loans = PickedFiles(TABLE_FILES, "Choose this quarter's loan file, and any tables to join to it")
    If loans <> "" Then previous = PickedFile("Reports,*.xlsx;*.xlsm", "Choose the last report")
    If previous <> "" Then FollowSteps AskPython("REPORT_START", Array(loans, previous, "", OpenBooks()))
End Sub

' A report is made again from its own sheets. One of format 4 hides its sheet Columns, so the first click shows it.
Public Sub OnMakeReport(ByVal control As Object)
    Dim book As Object, sheet As Object

    On Error Resume Next
    Set book = Application.ActiveWorkbook
    Set sheet = book.Worksheets("Columns")
    On Error GoTo Failed
    If sheet Is Nothing Then Err.Raise 1000, , "This needs the sheet Columns. Begin with Report on a loan file, or open a report."
    If sheet.Visible <> xlSheetVisible Then
        sheet.Visible = xlSheetVisible
        sheet.Activate
    ElseIf FollowSteps(AskPython("REPORT_MAKE", Array(book.FullName, OpenBooks()))) Then
        If book.Worksheets.Count = 2 Then book.Close False  ' only Columns and Manifest, which the new one holds too
    End If
    Exit Sub
Failed:
    MsgBox Err.Description, vbExclamation, TITLE
End Sub

Private Function OpenBooks() As String
    Dim book As Object

    For Each book In Application.Workbooks
        OpenBooks = OpenBooks & book.FullName & vbLf
    Next book
End Function

' A reply is a kind of step and its texts. Cancel ends it all and writes nothing. True if a workbook opened.
Private Function FollowSteps(ByVal reply As Variant) As Boolean
    Dim prompt As Variant, answer As String

    On Error GoTo Failed
    Do
        If IsFailure(reply) Then Err.Raise 1000, , FailureReason(reply)
        prompt = AsGrid(reply)
        Select Case prompt(0, 0)
            Case "file": answer = PickedFile(TABLE_FILES, prompt(0, 1))
            Case "copy": answer = AsSeen(prompt(0, 1), prompt(0, 2))
            Case "open"
                Welcome OpenWithoutMacros(prompt(0, 1), False)
                FollowSteps = True
                Exit Function
            Case Else: Err.Raise 1000, , prompt(0, 1)
        End Select
        If answer = "" Then Exit Function
        reply = AskPython("REPORT_ANSWER", Array(answer))
    Loop
Failed:
    MsgBox Err.Description, vbExclamation, TITLE
End Function

' Python reads files on disk. It is sent what is open in Excel, and what is on OneDrive or SharePoint.
Private Function AsSeen(ByVal fullName As String, ByVal scratch As String) As String
    Dim book As Object, found As Object, isText As Boolean, problem As String

    For Each book In Application.Workbooks
        If LCase$(book.FullName) = LCase$(fullName) Then Set found = book
    Next book
    Select Case LCase$(Right$(fullName, 4))
        Case ".csv", ".txt", ".tsv": isText = True
    End Select
    If Not found Is Nothing Then
        If isText And found.Saved And LCase$(Left$(fullName, 4)) <> "http" Then AsSeen = AS_SAVED Else AsSeen = SendBook(found, scratch)
    ElseIf isText Then
        AsSeen = SendText(fullName, scratch)
    Else
        Set found = OpenWithoutMacros(fullName, True)
        On Error Resume Next
        AsSeen = SendBook(found, scratch)
        problem = Err.Description
        On Error GoTo 0
        found.Close False
        If AsSeen = "" Then Err.Raise 1000, , problem
    End If
End Function
