Attribute VB_Name = "FleetCharts"
' The strokes that draw a native chart. "chart" starts one, and the others add to it or to its last series.
Option Explicit

Private Const POINTS_A_PIXEL As Double = 0.75
Private Const SMALL_FONT As Long = 9

Private drawn As Chart
Private latest As Series
Private kind As String

Public Sub FleetPaintChart(ByVal sheet As Worksheet, field As Variant)
    Select Case field(0)
        Case "chart": AddChart sheet, field
        Case "series": AddSeries sheet.Parent, field
        Case "errors": AddErrorBars sheet.Parent.Worksheets(field(1)).Range(field(2))
        Case "label": AddLabel latest.Points(CLng(field(1)) + 1), field(2)
        Case "axis": SetAxis field
        Case "title": SetTitle field(1), FleetColour(field(2)), field(3) = "1"
    End Select
End Sub

' Fields: kind, top left cell, width, height.
Private Sub AddChart(ByVal sheet As Worksheet, field As Variant)
    Dim corner As Range, frame As ChartObject
    Set drawn = Nothing
    kind = field(1)
    Set corner = sheet.Range(field(2))
    Set frame = sheet.ChartObjects.Add(corner.Left, corner.Top, Val(field(3)) * POINTS_A_PIXEL, Val(field(4)) * POINTS_A_PIXEL)
    frame.Placement = xlMove
    Set drawn = frame.Chart
    Select Case kind
        Case "column": drawn.ChartType = xlColumnClustered
        Case "bar": drawn.ChartType = xlBarClustered
        Case "line": drawn.ChartType = xlLineMarkers
        Case "scatter": drawn.ChartType = xlXYScatterLines
    End Select
    ' Excel may have guessed series from the cells around the selection.
    Do While drawn.SeriesCollection.Count > 0
        drawn.SeriesCollection(1).Delete
    Loop
End Sub

' Fields: name, sheet and cells of x, sheet and cells of y, colour, line, markers.
Private Sub AddSeries(ByVal book As Workbook, field As Variant)
    Dim colour As Long
    colour = FleetColour(field(6))
    Set latest = Nothing
    Set latest = drawn.SeriesCollection.NewSeries
    latest.Values = book.Worksheets(field(4)).Range(field(5))
    latest.XValues = book.Worksheets(field(2)).Range(field(3))
    latest.Name = "=""" & Replace(field(1), """", """""") & """"
    drawn.PlotVisibleOnly = False
    drawn.DisplayBlanksAs = xlNotPlotted
    If kind = "column" Or kind = "bar" Then
        latest.Format.Fill.ForeColor.RGB = colour
        latest.InvertIfNegative = False
        drawn.ChartGroups(1).GapWidth = 60
        Exit Sub
    End If
    If field(7) = "1" Then
        latest.Format.Line.ForeColor.RGB = colour
        latest.Format.Line.Weight = 1.75
    Else
        latest.Border.LineStyle = xlLineStyleNone
    End If
    If field(8) = "1" Then
        latest.MarkerStyle = xlMarkerStyleCircle
        latest.MarkerSize = 6
        latest.MarkerBackgroundColor = colour
        latest.MarkerForegroundColor = colour
    Else
        latest.MarkerStyle = xlMarkerStyleNone
    End If
End Sub

Private Sub AddErrorBars(ByVal halfWidths As Range)
    latest.ErrorBar xlY, xlErrorBarIncludeBoth, xlErrorBarTypeCustom, halfWidths, halfWidths
End Sub

Private Sub AddLabel(ByVal dot As Point, ByVal words As String)
    dot.HasDataLabel = True
    dot.DataLabel.Text = words
    dot.DataLabel.Font.Size = SMALL_FONT
    dot.DataLabel.Position = IIf(kind = "column" Or kind = "bar", xlLabelPositionOutsideEnd, xlLabelPositionAbove)
End Sub

' Fields: x or y, shown, title, number format, text colour, line colour, and perhaps the least and greatest value.
Private Sub SetAxis(field As Variant)
    Dim isX As Boolean, shown As Boolean, ruler As Axis
    isX = (field(1) = "x")
    shown = (field(2) = "1")
    Set ruler = drawn.Axes(IIf(isX, xlCategory, xlValue))
    If isX And kind <> "scatter" Then ruler.CategoryType = xlCategoryScale
    If UBound(field) = 8 Then
        ruler.MinimumScale = Val(field(7))
        ruler.MaximumScale = Val(field(8))
    End If
    If isX And kind = "bar" Then ' the first row on top, the scale below
        ruler.ReversePlotOrder = True
        ruler.Crosses = xlAxisCrossesMaximum
    End If
    ruler.HasMajorGridlines = shown And Not isX
    If Not shown Then
        ruler.TickLabelPosition = xlTickLabelPositionNone
        ruler.MajorTickMark = xlTickMarkNone
        ruler.Border.LineStyle = xlLineStyleNone
        Exit Sub
    End If
    If Not isX Then ruler.MajorGridlines.Border.Color = FleetColour(field(6))
    ruler.Border.Color = FleetColour(field(6))
    ruler.TickLabelPosition = xlTickLabelPositionLow
    ruler.TickLabels.Font.Size = SMALL_FONT
    ruler.TickLabels.Font.Color = FleetColour(field(5))
    ruler.HasTitle = (field(3) <> "")
    If ruler.HasTitle Then
        ruler.AxisTitle.Text = field(3)
        ruler.AxisTitle.Font.Size = SMALL_FONT
        ruler.AxisTitle.Font.Bold = False
        ruler.AxisTitle.Font.Color = FleetColour(field(5))
    End If
    If field(4) <> "General" Then ruler.TickLabels.NumberFormat = field(4)
End Sub

Private Sub SetTitle(ByVal words As String, ByVal colour As Long, ByVal withLegend As Boolean)
    drawn.HasLegend = withLegend
    If withLegend Then drawn.Legend.Position = xlLegendPositionBottom
    drawn.HasTitle = (words <> "")
    If Not drawn.HasTitle Then Exit Sub
    drawn.ChartTitle.Text = words
    drawn.ChartTitle.Font.Size = 12
    drawn.ChartTitle.Font.Bold = True
    drawn.ChartTitle.Font.Color = colour
End Sub
