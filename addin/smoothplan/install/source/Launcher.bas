Attribute VB_Name = "Launcher"
' Starts Python. Which program runs depends on one file in the user's home folder and on nothing
' in, beside or about a workbook. The workbook's name travels as hexadecimal digits.
Option Explicit
Option Private Module

Public Const ADDIN_VERSION As String = "@VERSION@"

Public Sub Launch(ByVal action As String)
    If ActiveWorkbook Is Nothing Then
        MsgBox "Open a planning workbook first. If it is in Protected View, click Enable Editing.", _
            vbInformation, "smoothplan"
        Exit Sub
    End If
    Dim request As String
    request = action & ":" & ADDIN_VERSION & ":" & AsDigits(ActiveWorkbook.Name)
#If Mac Then
    LaunchOnMac request & ":0"
#Else
    LaunchOnWindows request & ":" & CStr(Application.Hwnd)
#End If
End Sub

Public Function TemplatePath(ByVal example As String) As String
#If Mac Then
    ' Excel's own container, which it may read without asking.
    TemplatePath = Environ("HOME") & "/smoothplan/" & example & ".xlsx"
#Else
    TemplatePath = HomeFolder() & "\templates\" & example & ".xlsx"
#End If
End Function

Public Function ManualPath() As String
#If Mac Then
    ManualPath = "file://" & Environ("HOME") & "/smoothplan/manual/index.html"
#Else
    ManualPath = HomeFolder() & "\templates\manual\index.html"
#End If
End Function

Public Sub Complain(ByVal problem As String)
    MsgBox problem & vbLf & vbLf & DoctorAdvice(), vbExclamation, "smoothplan"
End Sub

Public Function DoctorAdvice() As String
#If Mac Then
    DoctorAdvice = "To find the cause, double-click Doctor in ~/Applications/smoothplan, or run: " & _
        "smoothplan excel doctor"
#Else
    DoctorAdvice = "To find the cause, open smoothplan Doctor in the Start menu."
#End If
End Function

' Empty if none is recorded, or if it is gone.
Public Function Interpreter() As String
#If Mac Then
    Interpreter = "" ' There launch.sh reads the record.
#Else
    Const FOR_READING As Long = 1
    Const AS_UNICODE As Long = -1
    Dim files As Object
    Dim stream As Object
    Dim recorded As String
    On Error GoTo Unknown
    Set files = CreateObject("Scripting.FileSystemObject")
    Set stream = files.OpenTextFile(HomeFolder() & "\interpreter.txt", FOR_READING, False, AS_UNICODE)
    recorded = Trim$(stream.ReadLine())
    stream.Close
    If files.FileExists(recorded) Then Interpreter = recorded
Unknown:
#End If
End Function

' -P keeps Excel's current folder, which may hold anyone's files, off Python's import path.
Public Function PythonCommand(ByVal python As String, ByVal request As String) As String
    PythonCommand = """" & python & """ -P -m smoothplan.excel " & request
End Function

Private Function AsDigits(ByVal text As String) As String
    Dim i As Long
    Dim digits As String
    For i = 1 To Len(text)
        digits = digits & Right$("000" & Hex$(AscW(Mid$(text, i, 1))), 4)
    Next i
    AsDigits = digits
End Function

#If Mac Then

' The script returns at once: Excel could not answer Python while it waited.
Private Sub LaunchOnMac(ByVal request As String)
    Dim answer As String
    On Error GoTo NoScript
    answer = AppleScriptTask("smoothplan.applescript", "StartPython", request)
    If answer <> "started" Then
        Complain "Python could not be started. The details are in ~/.smoothplan/smoothplan.log."
    End If
    Exit Sub
NoScript:
    Complain "The script that starts Python is missing."
End Sub

#Else

Private Function HomeFolder() As String
    HomeFolder = CreateObject("WScript.Shell").ExpandEnvironmentStrings("%USERPROFILE%") & "\.smoothplan"
End Function

Private Sub LaunchOnWindows(ByVal request As String)
    Const HIDDEN_WINDOW As Long = 0
    Dim exitCode As Long
    Dim before As Variant
    If Interpreter() = "" Then
        Complain "Python was not found where it was installed."
        Exit Sub
    End If
    before = Array(Application.Calculation, Application.EnableEvents, Application.DisplayAlerts, _
        Application.ScreenUpdating)
    Application.StatusBar = "smoothplan: starting"
    ' Python watches for Esc itself. Here it would break into this macro and skip PutBack.
    ' Excel undoes the setting when the macro ends.
    Application.EnableCancelKey = 0
    On Error GoTo Blocked
    exitCode = CreateObject("WScript.Shell").Run(PythonCommand(Interpreter(), request), HIDDEN_WINDOW, True)
    PutBack before
    If exitCode <> 0 Then
        Complain "Python stopped before it finished. Any details are in " & HomeFolder() & "\smoothplan.log."
    End If
    Exit Sub
Blocked:
    PutBack before
    Complain "Excel was not allowed to start Python, perhaps by company policy. Leave the workbook " & _
        "open, and open smoothplan Solve in the Start menu. Or save it, and drop it on the " & _
        "smoothplan shortcut on your desktop."
End Sub

' Python does this too, unless it is killed.
Private Sub PutBack(ByVal before As Variant)
    On Error Resume Next
    If Application.Calculation <> before(0) Then Application.Calculation = before(0)
    Application.EnableEvents = before(1)
    Application.DisplayAlerts = before(2)
    Application.ScreenUpdating = before(3)
    If Not Application.PrintCommunication Then Application.PrintCommunication = True
    Application.StatusBar = False
End Sub

#End If
