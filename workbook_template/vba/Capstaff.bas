Attribute VB_Name = "Capstaff"
' The Refresh button. Replaced by "capstaff upgrade": keep your own code in another module.
Option Explicit

' The defined name of the cell that says why the last refresh failed.
Private Const FAILURE_CELL As String = "capstaff_failure"
Private Const PYTHON_CODE As String = "import xl_capstaff.excel.button as button; button.refresh()"

' On a Mac nothing comes back from Python, so this stands in that cell until Python replaces it.
Private Const STARTED As String = "Refresh is running. If this stays for two minutes, it has failed: " & _
    "allow Microsoft Excel in System Settings > Privacy & Security > Automation, and press Refresh again. " & _
    "If that does not help, run ""capstaff doctor"" in a terminal."
Private Const TWO_MINUTES As Double = 2 / 1440
Private startedAt As Double

Public Sub CapstaffRefresh()
    Dim problem As String
    On Error GoTo failed

    problem = CapstaffSetupProblem()
    If problem = "" Then problem = NameProblem()
    If problem <> "" Then
        ReportFailure problem
    Else
        StartPython
    End If
    Exit Sub
failed:
    ReportFailure "Excel could not start Python (" & Err.Description & "). " & CAPSTAFF_ASK_DOCTOR
End Sub

Private Sub StartPython()
    #If Mac Then
        If IsStillRunning() Then
            MsgBox "The last refresh is still running. If macOS is asking a question, answer it.", _
                vbInformation, "Refresh"
            Exit Sub
        End If
        startedAt = CDbl(Now)
        RecordFailure STARTED
        RunPython PYTHON_CODE
        ' xlwings shows "Running..." there until Python clears it, which may be never.
        Application.StatusBar = False
    #Else
        ' xlwings shows what Python said.
        If RunPython(PYTHON_CODE) <> 0 Then
            RecordFailure "Python stopped before it had finished. " & CAPSTAFF_ASK_DOCTOR
        End If
    #End If
End Sub

' Python has not answered, and has written no last words in xlwings' log.
Private Function IsStillRunning() As Boolean
    Dim logSize As Long
    On Error Resume Next
    logSize = FileLen(Environ("HOME") & "/xlwings.log")
    If logSize = 0 And CDbl(Now) - startedAt < TWO_MINUTES Then
        IsStillRunning = (ThisWorkbook.Names(FAILURE_CELL).RefersToRange.Value = STARTED)
    End If
End Function

' The workbook's name and folder travel on a command line, where some characters have a meaning.
Private Function NameProblem() As String
    Dim inName As String, inFolder As String, found As String
    #If Mac Then
        inFolder = "$`|\" & Chr$(34)
    #End If
    inName = "=" & inFolder

    found = FirstAmong(inName, ThisWorkbook.Name)
    If found = "" Then found = FirstAmong(inFolder, ThisWorkbook.FullName)
    If found <> "" Then
        NameProblem = "Refresh cannot work with the character " & found & " in the name of the workbook " & _
            "or its folder. Save it under a name without one, and press Refresh again."
    End If
End Function

Private Function FirstAmong(ByVal characters As String, ByVal text As String) As String
    Dim position As Long
    For position = 1 To Len(characters)
        If InStr(text, Mid$(characters, position, 1)) > 0 Then
            FirstAmong = Mid$(characters, position, 1)
            Exit Function
        End If
    Next position
End Function

Private Sub ReportFailure(ByVal problem As String)
    RecordFailure problem
    MsgBox problem, vbExclamation, "Not refreshed"
End Sub

Private Sub RecordFailure(ByVal problem As String)
    ' The cell may be protected or deleted, and the message box still tells the user.
    On Error Resume Next
    ThisWorkbook.Names(FAILURE_CELL).RefersToRange.Value = problem
End Sub
