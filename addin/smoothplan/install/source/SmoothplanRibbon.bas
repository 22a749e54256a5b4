Attribute VB_Name = "SmoothplanRibbon"
' What the buttons of the ribbon tab do.
Option Explicit

Public Sub OnLoad(ribbon As IRibbonUI)
    ThisWorkbook.WatchWorkbooks
    DescribeFunctions
End Sub

Public Sub OnSolve(control As IRibbonControl)
    Launch "solve"
End Sub

Public Sub OnCancel(control As IRibbonControl)
    Launch "cancel"
End Sub

Public Sub OnCheck(control As IRibbonControl)
    Launch "check"
End Sub

Public Sub OnAdopt(control As IRibbonControl)
    Launch "adopt"
End Sub

Public Sub OnAddSheet(control As IRibbonControl)
    Launch control.Tag
End Sub

Public Sub OnUseAs(control As IRibbonControl)
    Launch control.Tag
End Sub

' Python finds Excel through a workbook's window, so there must be one.
Public Sub OnSelfTest(control As IRibbonControl)
    If ActiveWorkbook Is Nothing Then Workbooks.Add
    Launch "selftest"
End Sub

' The installer wrote the templates, so this works even where Excel may not start Python.
Public Sub OnNewPlan(control As IRibbonControl)
    On Error GoTo Failed
    Workbooks.Add TemplatePath(control.Tag)
    Exit Sub
Failed:
    Complain "The template could not be opened."
End Sub

Public Sub OnHelp(control As IRibbonControl)
    Dim words As String
    words = "1. Click New plan, and fill in the yellow cells of Demand, Capacity and Costs. " & _
        "Or open your own workbook, select its figures, and say what they are under Use as." & vbLf & vbLf & _
        "2. Click Solve. It adds Summary, Schedule, Prices, Scenarios, Sources and As read to your " & _
        "workbook, or updates them. Check inputs lists problems and changes no input." & vbLf & vbLf & _
        "3. On Windows, formulas can use SMOOTH_COST, SMOOTH_SCHEDULE, SMOOTH_PRICES and " & _
        "SMOOTH_SCENARIOS. Give them demand, capacity, shift costs and holding cost." & vbLf & vbLf & _
        "Does Solve not start? " & DoctorAdvice() & vbLf & vbLf & "Open the manual?"
    If MsgBox(words, vbInformation + vbYesNo, "smoothplan " & ADDIN_VERSION) <> vbYes Then Exit Sub
    On Error GoTo NoManual
    ThisWorkbook.FollowHyperlink ManualPath()
    Exit Sub
NoManual:
    Complain "The manual could not be opened: " & ManualPath()
End Sub
