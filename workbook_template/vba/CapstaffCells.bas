Attribute VB_Name = "CapstaffCells"
' What the cell functions share. Replaced by "capstaff upgrade".
Option Explicit
Option Private Module

Private Const ADD_IN As String = "capstaff.xlam"

' xlwings' DLL has its version in its name, so a workbook made with another version cannot load it.
' The add-in was built on this computer, and can.
Public Function CapstaffNeedsAddIn() As Boolean
    Dim installed As String
    On Error GoTo unknown
    installed = GetConfig("XLWINGS_VERSION")
    If installed <> "" And installed <> XLWINGS_VERSION Then CapstaffNeedsAddIn = Not ThisWorkbook.IsAddin
unknown:
End Function

Public Function CapstaffInAddIn(ByVal functionName As String) As String
    CapstaffInAddIn = "'" & ADD_IN & "'!" & functionName
End Function

' What a cell shows when Python was not reached. Python words its own failures.
Public Function CapstaffCellFailure(ByVal reason As String) As String
    Dim problem As String
    #If Mac Then
        problem = "Cell functions need Excel for Windows. On a Mac, use a workbook with a Refresh button."
    #Else
        problem = CapstaffSetupProblem()
        If problem = "" Then
            problem = "Excel could not reach Python (" & LastLine(reason) & "). " & CAPSTAFF_ASK_DOCTOR
        End If
    #End If
    CapstaffCellFailure = "#CAPSTAFF: " & problem
End Function

' The help in Excel's Insert Function box.
Public Sub CapstaffDescribe(ByVal functionName As String, ByVal summary As String, ByVal arguments As Variant)
    #If Not Mac Then
        Dim wasSaved As Boolean
        wasSaved = ThisWorkbook.Saved
        ' Excel refuses while no workbook is visible, and the functions work without their help.
        On Error Resume Next
        Application.MacroOptions Macro:="'" & Replace(ThisWorkbook.Name, "'", "''") & "'!" & functionName, _
            Description:=summary, Category:="Capstaff", ArgumentDescriptions:=arguments
        ThisWorkbook.Saved = wasSaved
    #End If
End Sub

' A Python traceback ends with its cause.
Private Function LastLine(ByVal text As String) As String
    Dim part As Variant
    For Each part In Split(Replace(text, vbCr, ""), vbLf)
        If Trim$(part) <> "" Then LastLine = Left$(Trim$(part), 140)
    Next part
End Function

' No formula can unhide a column, so this does when one first has results. After that it is the user's.
Public Sub CapstaffShowUsedColumns()
    Dim i As Long
    For i = ThisWorkbook.Names.Count To 1 Step -1
        If Left$(ThisWorkbook.Names(i).Name, 16) = "capstaff_unused_" Then ShowIfUsed ThisWorkbook.Names(i)
    Next i
End Sub

Private Sub ShowIfUsed(ByVal unused As Object)
    Dim results As Object
    ' The column may have been deleted, or its tab protected.
    On Error GoTo leave
    Set results = unused.RefersToRange
    If Right$(unused.Name, 13) = "robust_agents" Then
        If LCase$(ThisWorkbook.Names("model").RefersToRange.Value) = "auto" Then Exit Sub
    End If
    If Application.WorksheetFunction.CountBlank(results) = results.Rows.Count Then Exit Sub
    results.EntireColumn.Hidden = False
    unused.Delete
leave:
End Sub
