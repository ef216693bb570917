' Binds a workbook's formulas to this add-in.
' Excel saves a call with a link to the add-in's full path, which differs from PC to PC. Templates have no link.
Option Explicit
Option Private Module

Private Const NOT_BOUND As String = "xlcredit: Python has not started, so the figures are the stored ones. Click Check installation."

Private welcomed As Collection

' Once for each opening. A workbook that does not use us is not read, and starts no Python.
Public Sub Welcome(ByVal book As Object)
    If welcomed Is Nothing Then Set welcomed = New Collection
    On Error GoTo Done  ' it is welcomed already, or Excel is not ready for it and the next event tries again
    If book.IsAddin Or book.Worksheets.Count = 0 Then Exit Sub
    welcomed.Add True, book.FullName
    If IsLinked(book) Or IsTemplate(book) Then
        ' Binding calculates every formula, so without Python it would turn the stored figures into errors.
        If IsFailure(AskPython("CR_VERSION", Array(Empty))) Then
            welcomed.Remove book.FullName
            Application.StatusBar = NOT_BOUND
        Else
            If CStr(Application.StatusBar) = NOT_BOUND Then Application.StatusBar = False
            AdoptWorkbook book
        End If
    End If
Done:
End Sub

Public Sub ExpectWelcome(ByVal book As Object)
    On Error Resume Next
    welcomed.Remove book.FullName
End Sub

Private Function IsTemplate(ByVal book As Object) As Boolean
    On Error Resume Next
    IsTemplate = (book.Names("{template_mark}").Name <> "")
    If Not IsTemplate Then IsTemplate = (book.BuiltinDocumentProperties("Author").Value = "xlcredit")
End Function

Private Function IsLinked(ByVal book As Object) As Boolean
    Dim source As Variant

    For Each source In LinksOf(book)
        If IsAnotherCopy(CStr(source), "") Then IsLinked = True
    Next source
End Function

Private Function LinksOf(ByVal book As Object) As Variant
    Dim sources As Variant

    On Error Resume Next
    sources = book.LinkSources(xlExcelLinks)
    If IsArray(sources) Then LinksOf = sources Else LinksOf = Array()
End Function

Public Sub AdoptWorkbook(ByVal book As Object)
    Dim source As Variant, sheet As Object, wasLinked As Boolean
    Dim wasSaved As Boolean, alerts As Boolean, events As Boolean, calculation As Long

    On Error Resume Next  ' a protected workbook stays as it is, and no dialog appears
    If book.IsAddin Then Exit Sub
    wasSaved = book.Saved
    wasLinked = IsLinked(book)
    alerts = Application.DisplayAlerts
    events = Application.EnableEvents
    calculation = Application.Calculation
    Application.EnableCancelKey = xlDisabled  ' Esc must not leave the next three settings changed
    Application.DisplayAlerts = False
    Application.EnableEvents = False  ' these are no edits of the user's
    Application.Calculation = xlCalculationManual  ' or each formula would recalculate all that follow it
    For Each source In LinksOf(book)
        If IsAnotherCopy(CStr(source), ThisWorkbook.FullName) Then book.ChangeLink source, ThisWorkbook.FullName, xlLinkTypeExcelLinks
    Next source
    For Each sheet In book.Worksheets
        EnterUnboundAgain sheet, wasLinked
    Next sheet
    Application.Calculation = calculation
    Application.EnableEvents = events
    Application.DisplayAlerts = alerts
    book.Saved = wasSaved
End Sub

Private Function IsAnotherCopy(ByVal source As String, ByVal ownPath As String) As Boolean
    Dim path As String

    path = LCase$(Replace(source, "/", "\"))
    IsAnotherCopy = (Right$("\" & path, 14) = "\xlcredit.xlam") And (path <> LCase$(ownPath))
End Function

' Without a link, no call is known to be bound, whatever its cell shows: a stored value, or IFERROR's.
Private Sub EnterUnboundAgain(ByVal sheet As Object, ByVal hasLink As Boolean)
    Dim withFormulas As Object, area As Object, formulas As Variant, i As Long, j As Long, cell As Object

    On Error Resume Next
    Set withFormulas = sheet.UsedRange.SpecialCells(xlCellTypeFormulas)
    If withFormulas Is Nothing Then Exit Sub
    For Each area In withFormulas.Areas
        formulas = AsGrid(FormulaOf(area))
        For i = LBound(formulas, 1) To UBound(formulas, 1)
            For j = LBound(formulas, 2) To UBound(formulas, 2)
                If WithOurCallsBare(formulas(i, j)) <> "" Then
                    Set cell = area.Cells(i - LBound(formulas, 1) + 1, j - LBound(formulas, 2) + 1)
                    If Not hasLink Or IsUnknown(cell) Then EnterAgain cell
                End If
            Next j
        Next i
    Next area
End Sub

Public Function IsUnknown(ByVal cell As Object) As Boolean
    IsUnknown = (CStr(cell.Value2) = CStr(CVErr(xlErrName))) Or InStr(1, FormulaOf(cell), UNKNOWN_MARK, vbTextCompare) > 0
End Function

Private Sub EnterAgain(ByVal cell As Object)
    Dim formula As String

    On Error Resume Next
    If cell.HasArray Then
        formula = WithOurCallsBare(cell.FormulaArray)
        If formula <> "" And cell.Address = cell.CurrentArray.Cells(1, 1).Address Then cell.CurrentArray.FormulaArray = formula
        Exit Sub
    End If
    formula = WithOurCallsBare(cell.Formula2)
    If formula <> "" Then
        cell.Formula2 = formula
    Else
        formula = WithOurCallsBare(cell.Formula)  ' Excel without spills has no Formula2
        If formula <> "" Then cell.Formula = formula
    End If
End Sub
