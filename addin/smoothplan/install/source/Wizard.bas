Attribute VB_Name = "Wizard"
' The help that Insert Function shows.
Option Explicit
Option Private Module

Private isDone As Boolean

' Excel refuses this while no workbook is on show, so it is tried whenever one comes to the front.
Public Sub DescribeFunctions()
#If Mac Then
#Else
    Const ONE As String = "Optional. Shifts paid in every period, used or not, such as 1.6."
    If isDone Then Exit Sub
    On Error GoTo NotYet
    Describe "SMOOTH_COST", "The total cost of the cheapest production plan.", ONE
    Describe "SMOOTH_SCHEDULE", "A table of demand, each shift, output and ending stock.", ONE
    Describe "SMOOTH_PRICES", "A table of what one more unit costs, and one less saves.", ONE
    Describe "SMOOTH_SCENARIOS", "A table of what each commitment costs.", _
        "Optional. One row or column of commitments, in shifts, such as 1, 1.6 and 2."
    isDone = True
NotYet:
    ThisWorkbook.Saved = True ' Or Excel could offer to save the add-in.
#End If
End Sub

#If Mac Then
#Else
Private Sub Describe(ByVal functionName As String, ByVal summary As String, ByVal lastArgument As String)
    Application.MacroOptions Macro:=functionName, Description:=summary, Category:="smoothplan", _
        ArgumentDescriptions:=Array( _
            "One row or column of the units required in each period.", _
            "The most that each shift can make in a period. Shifts run the other way from demand.", _
            "The labour cost of a unit on each shift, laid out like capacity.", _
            "The cost of keeping one unit in stock for one period.", _
            "Optional. Units on hand before the first period.", _
            "Optional. At least this many units after the last period.", _
            "Optional. The most stock at the end of a period.", _
            lastArgument)
End Sub
#End If
