' One call of a worksheet function: ranges to values, and failures to real errors.
Option Explicit
Option Private Module

Private Const LONGEST_TEXT_IN_ARRAY As Long = 255  ' one longer text turns a function's whole array to #VALUE!

Public Function CallFunction(ByVal functionName As String, ByVal instant As Boolean, ByVal arguments As Variant) As Variant
    Dim reply As Variant

    On Error GoTo Failed
    If Not instant Then
        If InFunctionWizard() Then
            NotePlaceholder
            Err.Raise 1001, , "This function waits until you click OK."
        End If
        ForgetPlaceholder
    End If
    If IsCancelling() Then arguments = Array()  ' reading long ranges would outlast the Esc
    reply = AskPython(functionName, ValuesOf(arguments))
    GoTo Answer
Failed:
    reply = Failure(IIf(Err.Number = 1001, xlErrNA, xlErrValue), Err.Description)
    Resume Answer
Answer:
    On Error GoTo 0
    CallFunction = WithErrors(functionName, reply)
End Function

Private Function ValuesOf(ByRef arguments As Variant) As Variant
    Dim values() As Variant, i As Long, height As Long, width As Long, area As Object

    If UBound(arguments) < 0 Then
        ValuesOf = Array(Empty)  ' an empty array does not survive every COM layer
        Exit Function
    End If
    ' Whole columns end together, at the last filled cell of any. One cell alone would stand for all rows.
    height = 2
    width = 2
    For i = 0 To UBound(arguments)
        If TypeName(arguments(i)) = "Range" Then
            Set area = arguments(i)
            If area.Areas.Count > 1 Then Err.Raise 1000, , "Argument " & (i + 1) & " is several separate ranges. Select one block."
            If ReachesBottom(area) Then height = Larger(height, FilledLength(area, 1))
            If ReachesRight(area) Then width = Larger(width, FilledLength(area, 2))
        End If
    Next i
    ReDim values(0 To UBound(arguments))
    For i = 0 To UBound(arguments)
        If TypeName(arguments(i)) = "Range" Then
            Set area = arguments(i)
            Set area = area.Resize(IIf(ReachesBottom(area), height, area.Rows.Count), IIf(ReachesRight(area), width, area.Columns.Count))
            If area.CountLarge > {most_cells} Then Err.Raise 1000, , "Argument " & (i + 1) & " has more than {most_cells} cells."
            values(i) = area.Value2  ' dates and currency as plain numbers
            If IsUncalculated(area, values(i)) Then Err.Raise 1001, , "Argument " & (i + 1) & " is not calculated yet."
        ElseIf Not IsMissing(arguments(i)) Then
            values(i) = arguments(i)
        End If
    Next i
    ValuesOf = values
End Function

' Excel may call a function before its inputs, and calls it again after them. Only then is a formula empty.
Private Function IsUncalculated(ByVal area As Object, ByRef block As Variant) As Boolean
    Dim item As Variant, formulas As Variant, i As Long, j As Long, hasEmpty As Boolean

    For Each item In AsGrid(block)
        hasEmpty = IsEmpty(item)
        If hasEmpty Then Exit For
    Next item
    If Not hasEmpty Then Exit Function
    If Iterates() Then Exit Function  ' an error would go round a circular reference for ever
    If Not IsNull(area.HasFormula) Then
        IsUncalculated = area.HasFormula Or IsSpilled(area)
        Exit Function
    End If
    formulas = FormulaOf(area)  ' some cells have one and some do not
    For i = 1 To UBound(block, 1)
        For j = 1 To UBound(block, 2)
            If IsEmpty(block(i, j)) Then
                If IsArray(formulas) Then IsUncalculated = (formulas(i, j) <> "") Else IsUncalculated = area.Cells(i, j).HasFormula
                If IsUncalculated Then Exit Function
            End If
        Next j
    Next i
End Function

Private Function Iterates() As Boolean
    On Error Resume Next
    Iterates = Application.Iteration
End Function

Private Function IsSpilled(ByVal area As Object) As Boolean
    On Error Resume Next  ' Excel before 2021 has no spills, and a partly spilled range gives Null
    IsSpilled = area.HasSpill
End Function

Private Function ReachesBottom(ByVal area As Object) As Boolean
    If area.Rows.Count > 1 Then ReachesBottom = (area.Row + area.Rows.Count - 1 = area.Worksheet.Rows.Count)
End Function

Private Function ReachesRight(ByVal area As Object) As Boolean
    If area.Columns.Count > 1 Then ReachesRight = (area.Column + area.Columns.Count - 1 = area.Worksheet.Columns.Count)
End Function

' How far down (axis 1) or across (axis 2) the last filled cell is. End(xlUp) would skip filtered rows.
Private Function FilledLength(ByVal area As Object, ByVal axis As Long) As Long
    Dim used As Object, block As Variant, i As Long, j As Long, before As Long

    Set used = Application.Intersect(area, area.Worksheet.UsedRange)
    If used Is Nothing Then Exit Function
    before = IIf(axis = 1, used.Row - area.Row, used.Column - area.Column)
    block = AsGrid(used.Value2)
    For i = UBound(block, axis) To LBound(block, axis) Step -1
        For j = LBound(block, 3 - axis) To UBound(block, 3 - axis)
            If Not IsEmpty(block(IIf(axis = 1, i, j), IIf(axis = 1, j, i))) Then
                FilledLength = before + i - LBound(block, axis) + 1
                Exit Function
            End If
        Next j
    Next i
End Function

Private Function Larger(ByVal first As Long, ByVal second As Long) As Long
    Larger = IIf(first > second, first, second)
End Function

Private Function WithErrors(ByVal functionName As String, ByRef reply As Variant) As Variant
    Dim grid As Variant, shown() As Variant, i As Long, j As Long, failed As Boolean

    grid = AsGrid(reply)
    ReDim shown(0 To UBound(grid, 1), 0 To UBound(grid, 2))
    For i = 0 To UBound(grid, 1)
        For j = 0 To UBound(grid, 2)
            If IsFailure(grid(i, j)) Then
                shown(i, j) = CVErr(FailureNumber(grid(i, j)))
                failed = True
            ElseIf IsArray(reply) And Len(grid(i, j)) > LONGEST_TEXT_IN_ARRAY Then
                shown(i, j) = Left$(grid(i, j), LONGEST_TEXT_IN_ARRAY - 3) & "..."
            Else
                shown(i, j) = grid(i, j)
            End If
        Next j
    Next i
    If failed Then
        RememberFailure functionName, grid
    Else
        ForgetFailure functionName
    End If
    If IsArray(reply) Then WithErrors = shown Else WithErrors = shown(0, 0)
End Function

' xlwings returns one value bare, and one row with a single dimension.
Public Function AsGrid(ByRef value As Variant) As Variant
    Dim grid() As Variant, j As Long

    If Not IsArray(value) Then
        ReDim grid(0 To 0, 0 To 0)
        grid(0, 0) = value
    ElseIf HasTwoDimensions(value) Then
        AsGrid = value
        Exit Function
    Else
        ReDim grid(0 To 0, 0 To UBound(value) - LBound(value))
        For j = 0 To UBound(grid, 2)
            grid(0, j) = value(LBound(value) + j)
        Next j
    End If
    AsGrid = grid
End Function

Private Function HasTwoDimensions(ByRef value As Variant) As Boolean
    On Error Resume Next
    HasTwoDimensions = (UBound(value, 2) >= LBound(value, 2))
    Err.Clear
End Function
