"""Excel's charts. Their data, place and title reach the document. Colours and axes are kept here, for the tests."""

from itertools import count

from .com import Collection, ExcelError, Object

VALUE_AXIS = 2
_numbers = count(1)


class ChartObjects(Collection):
    def __init__(self, sheet):
        self.drawn = []
        super().__init__(sheet.excel, self.drawn, Parent=sheet)
        self.drawn += [ChartObject(self, name, None) for name in sheet.ask("charts")]

    def Add(self, Left, Top, Width, Height):
        self.drawn.append(ChartObject(self, f"Chart {next(_numbers)}", [Left, Top, Width, Height]))
        return self.drawn[-1]


class ChartObject(Object):
    def __init__(self, charts, name, frame):
        super().__init__(charts.excel, Name=name, Parent=charts.Parent)
        self.charts = charts
        self.frame = frame
        self.Chart = Chart(self)

    def Delete(self):
        self.Parent.ask("delete_chart", self.Name)
        self.charts.drawn.remove(self)


class Chart(Object):
    def __init__(self, holder):
        super().__init__(holder.excel, Parent=holder, ChartType=51, ChartStyle=2, HasTitle=False, HasLegend=True)
        self.series = []
        self.title = Title(self.excel, holder=holder, text="")
        self.Legend = Object(self.excel, Position=None)
        automatic = {"MinimumScaleIsAuto": True, "MaximumScaleIsAuto": True}
        self.value_axis = Object(self.excel, MinimumScale=None, MaximumScale=None, **automatic)

    def SetSourceData(self, Source, PlotBy=None):
        holder = self.Parent
        holder.Parent.ask("add_chart", holder.Name, Source.areas, holder.frame)
        _, left, _, right = Source.areas[-1]
        self.series = [self._new_series() for _ in range(left, right + 1)]

    @property
    def ChartTitle(self):
        if not self.HasTitle:
            raise ExcelError("This object has no title")
        return self.title

    @property
    def HasAxis(self):
        return Axes(self.excel)

    def Axes(self, Type, AxisGroup):
        assert Type == VALUE_AXIS
        return self.value_axis

    def SeriesCollection(self):
        return Collection(self.excel, self.series)

    def _new_series(self):
        excel = self.excel
        line = Object(excel, Visible=False, ForeColor=Object(excel, RGB=None))
        fill = Fill(excel, Visible=False, ForeColor=Object(excel, RGB=None))
        return Object(excel, Format=Object(excel, Line=line, Fill=fill))


class Axes(Object):
    def Item(self, Index1, Index2):
        return True


class Fill(Object):
    def Solid(self):
        pass


class Title(Object):
    @property
    def Text(self):
        return self.text

    @Text.setter
    def Text(self, text):
        self.text = text
        self.holder.Parent.ask("set_chart_title", self.holder.Name, text)
