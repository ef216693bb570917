' The one Python server: started once, and again if it dies.
Option Explicit
Option Private Module

Public Const USER_INTERRUPT As Long = 18

' After a failed start, a sheet of formulas must not wait for one more failure each.
Private Const SECONDS_BEFORE_RETRY As Double = 10

Private python As Object
Private startFailure As String
Private failedAt As Double

' One short call. A VBA error 18, which is Esc, goes on to the caller.
Public Function AskOnce(ByVal functionName As String, ByRef values As Variant, ByVal attempts As Long) As Variant
    Dim attempt As Long, number As Long, problem As String

    For attempt = 1 To attempts
        If Not PythonIsUp() Then
            AskOnce = Failure(xlErrValue, startFailure)
            Exit Function
        End If
        On Error Resume Next
        AskOnce = python.CallUDF("{jobs_module}", functionName, (values), Empty, Empty)
        number = Err.Number
        problem = Err.Description
        On Error GoTo 0
        If number = 0 Then Exit Function
        If number = USER_INTERRUPT Then Err.Raise USER_INTERRUPT
        Set python = Nothing
    Next attempt
    AskOnce = Failure(xlErrValue, "Python stopped during this calculation. Press Ctrl+Alt+F9 to try again, " & _
        "or click Check installation on the xlcredit tab. Cause: " & problem)
End Function

Public Function PythonIsUp() As Boolean
    Dim started As Object, packageVersion As String

    If python Is Nothing Then
        If startFailure <> "" And Abs(Timer - failedAt) < SECONDS_BEFORE_RETRY Then Exit Function
        On Error GoTo Failed
        Set started = StartPython(PythonFolder(), ServerCommand(), DllFolder())
        packageVersion = started.CallUDF("{udf_module}", "CR_VERSION", Array(Empty), Empty, Empty)
        If IsLater(ADDIN_VERSION, packageVersion) Then
            NoteFailure "The add-in, version " & ADDIN_VERSION & ", is newer than its Python package, version " & _
                packageVersion & ". Close Excel and run the newer install.cmd."
            Exit Function
        End If
        Set python = started
        startFailure = ""
    End If
    PythonIsUp = True
    Exit Function
Failed:
    If Err.Number = USER_INTERRUPT Then Err.Raise USER_INTERRUPT
    NoteFailure "Python could not start. Click Check installation on the xlcredit tab, or close Excel and run " & _
        "install.cmd again. Cause: " & Err.Description
End Function

Public Function PythonHasStarted() As Boolean
    PythonHasStarted = Not python Is Nothing
End Function

Private Sub NoteFailure(ByVal reason As String)
    startFailure = reason
    failedAt = Timer
End Sub

Private Function IsLater(ByVal version As String, ByVal other As String) As Boolean
    Dim ours As Variant, theirs As Variant, i As Long

    ours = Split(version & ".0.0", ".")
    theirs = Split(other & ".0.0", ".")
    For i = 0 To 2
        If Val(ours(i)) <> Val(theirs(i)) Then
            IsLater = Val(ours(i)) > Val(theirs(i))
            Exit Function
        End If
    Next i
End Function

Public Sub AllowAnotherStart()
    startFailure = ""
End Sub

' An error in the form in which Python sends one.
Public Function Failure(ByVal number As Long, ByVal reason As String) As String
    Failure = Chr$(1) & CStr(number) & "0" & reason
End Function

Public Function IsFailure(ByRef item As Variant) As Boolean
    If VarType(item) = vbString Then IsFailure = (Left$(item, 1) = Chr$(1))
End Function

Public Function FailureNumber(ByVal item As String) As Long
    FailureNumber = CLng(Mid$(item, 2, 4))
End Function

Public Function FailureIsInherited(ByVal item As String) As Boolean
    FailureIsInherited = (Mid$(item, 6, 1) = "1")
End Function

Public Function FailureReason(ByVal item As String) As String
    FailureReason = Mid$(item, 7)
End Function
