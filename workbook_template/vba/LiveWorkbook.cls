Option Explicit

Private Sub Workbook_Open()
    CapstaffDescribeFunctions
End Sub

Private Sub Workbook_SheetCalculate(ByVal Sh As Object)
    CapstaffShowUsedColumns
End Sub
