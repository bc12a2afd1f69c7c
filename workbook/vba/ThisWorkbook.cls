Option Explicit

Private Sub Workbook_Open()
    DescribeFunctions
End Sub

Private Sub Workbook_SheetChange(ByVal Sh As Object, ByVal Target As Range)
    If Sh.CodeName = "Sheet1" Then RefreshPeriodBox
End Sub

' Excel does not follow a link to a hidden sheet. Each link on Start reads as the name of its sheet.
Private Sub Workbook_SheetFollowHyperlink(ByVal Sh As Object, ByVal Target As Hyperlink)
    If Sh.CodeName = "Sheet1" Then ShowSheet Target.TextToDisplay
End Sub
