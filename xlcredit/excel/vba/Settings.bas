' Where Python is. It comes from the registry, and never from a workbook or any folder.
Option Explicit
Option Private Module

Public Const ADDIN_VERSION As String = "{version}"

Public Function PythonFolder() As String
    Dim path As String

    path = RegisteredPath("Python")
    PythonFolder = Left$(path, InStrRev(path, "\") - 1)
End Function

' It runs in PythonFolder, since the DLL cannot pass letters outside the ANSI code page.
Public Function ServerCommand() As String
    Dim path As String

    path = RegisteredPath("Python")
    ServerCommand = """.\" & Mid$(path, InStrRev(path, "\") + 1) & """ {server_arguments}"
End Function

Public Function DllFolder() As String
    DllFolder = RegisteredPath("DllFolder")
End Function

Public Function TemplateFolder() As String
    TemplateFolder = RegisteredPath("Templates")
End Function

' Where the machine names a Python, none of the user's values counts.
Private Function RegisteredPath(ByVal valueName As String) As String
    Dim path As String

    path = RegistryText(RegistryText(True, "Python") <> "", valueName)
    If path = "" Then Err.Raise 1000, , "The registry has no value " & valueName & " under {registry_key}."
    If Mid$(path, 2, 2) <> ":\" And Left$(path, 2) <> "\\" Then
        Err.Raise 1000, , "The registry value " & valueName & " is not a full path: " & path
    End If
    RegisteredPath = path
End Function
