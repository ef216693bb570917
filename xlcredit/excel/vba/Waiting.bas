' Waiting for a long calculation in short calls, so that Excel shows progress and Esc is heard.
Option Explicit
Option Private Module

Private Const CANCELLED As String = "Esc cancelled this calculation. Press Ctrl+Alt+F9 to calculate it again."
' One Esc ends the whole recalculation: calls that follow one another within this time belong to it.
Private Const SECONDS_OF_ONE_RECALCULATION As Double = 1

Private cancelling As Boolean
Private cancelledAt As Double
Private showsProgress As Boolean

Public Function AskPython(ByVal functionName As String, ByRef values As Variant) As Variant
    Dim reply As Variant, started As Double

    If IsCancelling() Then GoTo GiveUp
    cancelling = False
    started = Timer
    On Error GoTo Interrupted
    If Not PythonHasStarted() Then ListenForEscape
    reply = AskOnce(functionName, values, 2)
    If IsPending(reply) Then ListenForEscape
    Do While IsPending(reply)
        If EscapeIsDown() Then Err.Raise USER_INTERRUPT
        ShowProgress functionName, started
        reply = AskOnce("WAIT", Array(Empty), 1)
    Loop
    EndProgress
    AskPython = reply
    Exit Function
Interrupted:
    If Err.Number <> USER_INTERRUPT Then Err.Raise Err.Number, , Err.Description
    Resume StopPython
StopPython:
    On Error Resume Next  ' Esc may still be held down
    If PythonHasStarted() Then AskOnce "CANCEL", Array(Empty), 1
    EndProgress
GiveUp:
    cancelling = True
    cancelledAt = Timer
    AskPython = Failure(xlErrNA, CANCELLED)
End Function

Public Function IsCancelling() As Boolean
    IsCancelling = cancelling And Abs(Timer - cancelledAt) < SECONDS_OF_ONE_RECALCULATION
End Function

Public Sub EndOfRecalculation()
    cancelling = False
    EndProgress
End Sub

Private Function IsPending(ByRef reply As Variant) As Boolean
    If VarType(reply) = vbString Then IsPending = (reply = Chr$(2))
End Function

' Without this VBA answers Esc with its own dialog. Excel resets it when the code ends.
Private Sub ListenForEscape()
    On Error Resume Next
    Application.EnableCancelKey = xlErrorHandler
End Sub

Private Sub ShowProgress(ByVal functionName As String, ByVal started As Double)
    On Error Resume Next
    showsProgress = True
    Application.StatusBar = "xlcredit: calculating " & functionName & ", " & Int(Abs(Timer - started)) & " s. Press Esc to cancel."
End Sub

Private Sub EndProgress()
    If Not showsProgress Then Exit Sub
    On Error Resume Next
    Application.StatusBar = False
    showsProgress = False
End Sub
