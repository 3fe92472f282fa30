Attribute VB_Name = "FleetUdf"
' The wrapper that xlwings would generate for fleetdss.addin.udf. Built ahead, it needs no trust in VBA projects.
Option Explicit

Public Function FleetPlan(ParamArray tables() As Variant) As Variant
Attribute FleetPlan.VB_Description = "Plans from ranges and spills today's orders (Windows only). Give each table's name in quotes, then its range with the headings."
#If Mac Then
    FleetPlan = "FleetPlan works in Excel for Windows only. Use the Plan button."
#Else
    Dim arguments() As Variant, index As Long
    On Error GoTo failed
    ' The function wizard would plan again at every key stroke.
    If Not Application.CommandBars("Standard").Controls(1).Enabled Then Exit Function
    ReDim arguments(0 To UBound(tables))
    For index = 0 To UBound(tables)
        ' Without Set, a range is passed as its values.
        arguments(index) = tables(index)
    Next index
    FleetPlan = XLPy.CallUDF("fleetdss.addin.udf", "plan_from_ranges", arguments, ActiveWorkbook, Application.Caller)
    Exit Function
failed:
    FleetPlan = "FleetPlan could not run: give it pairs of a name and a range, or run ""fleetdss doctor""."
#End If
End Function
