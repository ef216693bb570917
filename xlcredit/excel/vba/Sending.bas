' An open workbook's values, sent to Python as the user sees them. A saved copy could be encrypted by its label.
Option Explicit
Option Private Module

Private Const CELLS_AT_ONCE As Long = 200000
Private Const VISIBLE_CELLS As Long = 12
Private Const MACROS_DISABLED As Long = 3
Private Const LATIN_1 As Long = 28591  ' a letter for each byte, so that Python finds the encoding itself
Private Const AS_TEXT As Long = 2
Private Const NO_QUALIFIER As Long = -4142

' Returns the file in which Python keeps them.
Public Function SendBook(ByVal book As Object, ByVal scratch As String) As String
    Dim sheet As Object, table As Object, named As Object

    Send "begin", Array(scratch, book.Date1904)
    For Each sheet In book.Worksheets
        SendSheet sheet
        For Each table In sheet.ListObjects
            Send "table", Array(table.Name, table.Range.Address, table.ShowTotals)
        Next table
    Next sheet
    For Each named In book.Names
        Send "name", Array(named.Name, named.RefersTo)
    Next named
    SendBook = Send("end", Array(Empty))
End Function

' Excel would read a text file as American, and it ignores OpenText's choices for one that is called .csv.
Public Function SendText(ByVal fullName As String, ByVal scratch As String) As String
    Dim book As Object, query As Object, problem As String

    Set book = Application.Workbooks.Add
    On Error GoTo Failed
    Set query = book.Worksheets(1).QueryTables.Add("TEXT;" & fullName, book.Worksheets(1).Range("A1"))
    query.TextFilePlatform = LATIN_1
    query.TextFileTabDelimiter = False
    query.TextFileTextQualifier = NO_QUALIFIER
    query.TextFileColumnDataTypes = Array(AS_TEXT)
    query.Refresh False
    SendText = Send("text", Array(scratch, book.Worksheets(1).UsedRange.Row, book.Worksheets(1).UsedRange.Value2))
    book.Close False
    Exit Function
Failed:
    problem = Err.Description
    book.Close False
    Err.Raise 1000, , fullName & " could not be fetched as text. Save it in a folder on this computer, and choose it there. Cause: " & problem
End Function

' A workbook that code opens would otherwise run its macros without asking.
Public Function OpenWithoutMacros(ByVal fullName As String, ByVal onlyToRead As Boolean) As Object
    Dim security As Long, number As Long, problem As String

    security = Application.AutomationSecurity
    Application.AutomationSecurity = MACROS_DISABLED
    On Error Resume Next
    Set OpenWithoutMacros = Application.Workbooks.Open(fullName, 0, onlyToRead)
    number = Err.Number
    problem = Err.Description
    Application.AutomationSecurity = security
    On Error GoTo 0
    If number <> 0 Then Err.Raise 1000, , problem
End Function

Private Sub SendSheet(ByVal sheet As Object)
    Dim used As Object, block As Object, done As Long, height As Long, j As Long, formats As String

    Set used = sheet.UsedRange
    Send "sheet", Array(sheet.Name, VisibleRows(used))
    Do While done < used.Rows.Count
        height = CELLS_AT_ONCE \ used.Columns.Count
        If height > used.Rows.Count - done Then height = used.Rows.Count - done
        Set block = sheet.Cells(used.Row + done, used.Column).Resize(height, used.Columns.Count)
        formats = ""
        For j = 0 To used.Columns.Count - 1
            formats = formats & FormatsOf(sheet, block.Row, height, used.Column + j)
        Next j
        Send "cells", Array(block.Row, block.Column, block.Value2, formats)
        done = done + height
    Loop
End Sub

' They tell dates and percentages. Cells that differ have no one format, so they are halved until they do.
Private Function FormatsOf(ByVal sheet As Object, ByVal top As Long, ByVal height As Long, ByVal column As Long) As String
    Dim shownAs As Variant, half As Long

    shownAs = sheet.Cells(top, column).Resize(height, 1).NumberFormat
    If IsNull(shownAs) Then
        half = height \ 2
        FormatsOf = FormatsOf(sheet, top, half, column) & FormatsOf(sheet, top + half, height - half, column)
    ElseIf shownAs <> "General" Then
        FormatsOf = column & " " & top & " " & height & " " & Replace(shownAs, vbLf, " ") & vbLf
    End If
End Function

' Each run as its first row and its height. Empty where Excel does not say, as on a protected sheet.
Private Function VisibleRows(ByVal used As Object) As String
    Dim shown As Object, area As Object

    On Error Resume Next
    Set shown = used.EntireRow.SpecialCells(VISIBLE_CELLS)
    On Error GoTo 0
    If shown Is Nothing Then Exit Function
    For Each area In shown.Areas
        VisibleRows = VisibleRows & area.Row & " " & area.Rows.Count & vbLf
    Next area
End Function

Private Function Send(ByVal what As String, ByVal values As Variant) As String
    Dim reply As Variant

    reply = AskPython("TAKE_" & UCase$(what), values)
    If IsFailure(reply) Then Err.Raise 1000, , FailureReason(reply)
    Send = reply
End Function
