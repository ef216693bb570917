' Insert Function calculates at every key, so heavy functions show a placeholder there. No cell may keep it.
Option Explicit
Option Private Module

Private waiting As Collection

' The toolbar alone is also disabled while Excel opens a CSV file.
Public Function InFunctionWizard() As Boolean
    If ToolbarIsDisabled() Then InFunctionWizard = DialogIsOpen()
End Function

Public Sub NotePlaceholder()
    Dim cell As Object

    Set cell = CallingCell()
    If cell Is Nothing Then Exit Sub
    If waiting Is Nothing Then Set waiting = New Collection
    On Error Resume Next  ' it may be noted already
    waiting.Add cell, KeyOf(cell)
End Sub

Public Sub ForgetPlaceholder()
    If waiting Is Nothing Then Exit Sub
    On Error Resume Next
    waiting.Remove KeyOf(CallingCell())
    If waiting.Count = 0 Then Set waiting = Nothing
End Sub

' Other dialogs, such as Replace, look the same from outside, and a recalculation can run under them.
Public Sub ReplacePlaceholders()
    Dim noted As Collection, cell As Object

    If waiting Is Nothing Then Exit Sub
    If InFunctionWizard() Then Exit Sub
    Set noted = waiting
    Set waiting = Nothing
    On Error Resume Next  ' a cell's workbook may be closed by now
    For Each cell In noted
        If cell.HasFormula Then
            cell.Dirty
            If cell.HasArray Then cell.CurrentArray.Calculate Else cell.Calculate
        End If
    Next cell
End Sub
