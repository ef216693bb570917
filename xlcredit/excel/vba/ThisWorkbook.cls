Option Explicit

Private WithEvents host As Application

Private Sub Workbook_Open()
    Set host = Application
    Later "AfterOpening"
End Sub

' A workbook that leaves Protected View cannot be changed yet in these events.
Private Sub Later(ByVal procedureName As String)
    On Error Resume Next
    Application.OnTime Now, "'" & ThisWorkbook.Name & "'!" & procedureName
End Sub

Private Sub host_WorkbookOpen(ByVal Wb As Workbook)
    ExpectWelcome Wb
    Later "AfterOpening"
End Sub

Private Sub host_WorkbookActivate(ByVal Wb As Workbook)
    DescribeOnce
End Sub

' The last chance, if no event came in time: the first edit.
Private Sub host_SheetChange(ByVal Sh As Object, ByVal Target As Range)
    Welcome Sh.Parent
End Sub

Private Sub host_SheetSelectionChange(ByVal Sh As Object, ByVal Target As Range)
    ReplacePlaceholders
End Sub

Private Sub host_AfterCalculate()
    EndOfRecalculation
End Sub

Private Sub host_WorkbookBeforeSave(ByVal Wb As Workbook, ByVal SaveAsUI As Boolean, Cancel As Boolean)
    ReplacePlaceholders
End Sub
