Attribute VB_Name = "FleetRunner"
' Starts Python for a button, and tidies up after it. Python then calls back through xlwings.
' On Windows the start waits until Python ends. On macOS it returns at once, as a busy Excel takes no Apple events.
Option Explicit

Private Const TITLE As String = "fleetdss"
Private Const DOUBLE_CLICK_SECONDS As Double = 1
Private Const HEADLINE_SECONDS As Long = 20
Private Const NO_ANSWER As String = "Python ended without an answer. The details are in .fleetdss/last-run.log in your home folder. Run this in a terminal: fleetdss doctor"

Private running As Boolean
Private process As String
Private runAction As String, runBook As String, runPath As String
Private endHeadline As String, endMessage As String
Private endedAt As Double
Private calculationBefore As Long, eventsBefore As Boolean

Public Sub FleetRibbon(control As IRibbonControl)
    FleetRun control.Tag
End Sub

Public Sub FleetRun(ByVal action As String)
    On Error GoTo failed
    If action = "help" Then
        Application.Workbooks.Open Setting("HELP"), , True
    ElseIf IsBusy() Then
        If action = "stop" Then AskLauncher "StopRun", process
    ElseIf action <> "stop" And Not IsSecondClick(action) Then
        Start action
    End If
    Exit Sub
failed:
    endMessage = "fleetdss could not start (" & Err.Description & "). Run this in a terminal: fleetdss doctor"
    FleetWrapUp
End Sub

' Python asks for these, so that no name has to survive a command line.
Public Function FleetRequest(ByVal part As String) As String
    Select Case part
        Case "action": FleetRequest = runAction
        Case "book": FleetRequest = runBook
        Case "path": FleetRequest = runPath
        Case "version": FleetRequest = Setting("VERSION")
    End Select
End Function

' Python's last call. A message box here would hold Python up, so it is left to FleetWrapUp.
Public Sub FleetFinish(ByVal headline As String, ByVal message As String)
    endHeadline = headline
    endMessage = message
#If Mac Then
    Application.OnTime Now, OwnMacro("FleetWrapUp")
#End If
End Sub

Public Sub FleetWrapUp()
    On Error Resume Next
    If running Then RestoreExcel
    If endHeadline = "" Then
        Application.StatusBar = False
    Else
        Application.StatusBar = endHeadline
        Application.OnTime Now + TimeSerial(0, 0, HEADLINE_SECONDS), OwnMacro("FleetClearStatus")
    End If
    If endMessage <> "" Then MsgBox endMessage, vbExclamation, TITLE
    endHeadline = ""
    endedAt = Timer
End Sub

Public Sub FleetClearStatus()
    If Not running Then Application.StatusBar = False
End Sub

Private Sub Start(ByVal action As String)
    runPath = ""
    If Not AskForPath(action) Then Exit Sub
    If ActiveWorkbook Is Nothing Then
        If action <> "new" Then
            MsgBox "Open a fleetdss workbook first. If Excel shows Protected View, click Enable Editing.", vbExclamation, TITLE
            Exit Sub
        End If
        Application.Workbooks.Add ' xlwings reaches Excel through a workbook's window
    End If
    runAction = action
    runBook = ActiveWorkbook.Name
    endMessage = NO_ANSWER
    calculationBefore = Application.Calculation
    eventsBefore = Application.EnableEvents
    running = True
    If calculationBefore = xlCalculationManual Then Application.Calculate
    Application.StatusBar = "fleetdss: starting"
#If Mac Then
    process = AskLauncher("StartRun", Setting("INTERPRETER"))
#Else
    If Not FileExists(Setting("INTERPRETER")) Then Err.Raise 53, , "there is no " & Setting("INTERPRETER")
    ' Python watches for Esc, which must not also break into this macro.
    Application.EnableCancelKey = xlDisabled
    ' RunPython would import xlwings, and with it pandas, before any code of ours.
    RunFrozenPython Setting("INTERPRETER"), "-E -P -m fleetdss.addin excel"
    FleetWrapUp
#End If
End Sub

' False if the user backs out.
Private Function AskForPath(ByVal action As String) As Boolean
    Dim answer As Variant
    answer = ""
    Select Case action
#If Mac Then
        Case "import_data": answer = Application.GetOpenFilename()
        Case "export": answer = Application.GetSaveAsFilename("orders.csv")
        Case "new": answer = Application.GetSaveAsFilename("dispatch.xlsm")
#Else
        Case "import_data": answer = Application.GetOpenFilename("Exports,*.csv;*.txt;*.xlsx;*.xlsm;*.xls;*.ods")
        Case "export": answer = Confirmed(Application.GetSaveAsFilename("orders.csv", "CSV file,*.csv"))
        Case "new": answer = Application.GetSaveAsFilename("dispatch.xlsm", "Workbook with buttons,*.xlsm")
#End If
    End Select
    AskForPath = (VarType(answer) = vbString)
    If AskForPath Then runPath = answer
End Function

' On Windows, GetSaveAsFilename does not ask before it hands back a file that exists.
Private Function Confirmed(ByVal answer As Variant) As Variant
    Confirmed = answer
    If VarType(answer) <> vbString Then Exit Function
    If Not FileExists(answer) Then Exit Function
    If MsgBox("Replace " & answer & "?", vbYesNo + vbQuestion, TITLE) = vbNo Then Confirmed = False
End Function

Private Function IsBusy() As Boolean
#If Mac Then
    If running Then
        If AskLauncher("IsRunning", process) <> "yes" Then RestoreExcel
    End If
#End If
    IsBusy = running
End Function

' The second half of a double click may wait in the queue until the run has ended.
Private Function IsSecondClick(ByVal action As String) As Boolean
    IsSecondClick = (action = runAction) And (Abs(Timer - endedAt) < DOUBLE_CLICK_SECONDS)
End Function

' Python restores these itself, unless it is killed.
Private Sub RestoreExcel()
    running = False
    Application.ScreenUpdating = True
    Application.EnableEvents = eventsBefore
    Application.Calculation = calculationBefore
End Sub

Private Function AskLauncher(ByVal handler As String, ByVal argument As String) As String
#If Mac Then
    AskLauncher = AppleScriptTask("fleetdss.applescript", handler, argument)
#Else
    AskLauncher = ""
#End If
End Function

' Read from the add-in's own sheet alone: xlwings's GetConfig would let any workbook name the program to run.
Private Function Setting(ByVal key As String) As String
    Dim table As Range
    Set table = ThisWorkbook.Worksheets("fleetdss.conf").Range("A1:B20")
    Setting = Application.WorksheetFunction.VLookup(key, table, 2, False)
End Function

Private Function OwnMacro(ByVal macro As String) As String
    OwnMacro = "'" & ThisWorkbook.Name & "'!" & macro
End Function
