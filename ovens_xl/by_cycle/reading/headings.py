"""The columns of the sheets for cycles, with the names that planners and ERP systems give them."""

from ovens_xl.plant.reading.fields import may_count_cycles
from ovens_xl.tables.cells.dates import is_dated
from ovens_xl.tables.field import Field

WEEK = Field(
    "Week",
    "Weeks, Calendar week, Work week, Fiscal week, Year week, Week no, Week number, Week starting, Week ending, "
    "Week of, WW, Wk, CW, KW, Woche, Kalenderwoche, Hafta, 週, 周, 週別, 周别, 週次, 周次, 주, 주차, Minggu",
)
DAY = Field("Day", "Tag, Gün, 日, 일, Hari")
PERIOD = Field(
    "Period",
    "Periods, Month, Months, Period name, Planning period, Fiscal period, Year month, Month year, Calendar month, "
    "Periode, Monat, Zeitraum, Dönem, Ay, 月份, 年月, 月, 期間, 期间, 월, 년월, 기간, Bulan, Tempoh, "
    "Date, Due date, Delivery date, Requirement date, Req date, Deliv date, Requested delivery date, Finish date, "
    "Basic finish date, Datum, Liefertermin, Lieferdatum, Bedarfstermin, Tarih, Teslim tarihi, 日期, 交期, 需求日期, "
    f"日付, 納期, 날짜, 일자, 납기, 납기일, Tarikh, Day, {DAY.others}, Week, {WEEK.others.removeprefix('Weeks, ')}",
    resemble=is_dated,
)
YEAR = Field("Year", "Years, Fiscal year, Calendar year, Jahr, Yıl, 年, 年份, 年度, 연도, 년도, 년, Tahun")
ROW_LABELS = Field(
    "Row Labels", "Zeilenbeschriftungen, Satır Etiketleri, 行标签, 列標籤, 行ラベル, 행 레이블, Label Baris"
)
"""The one column in which a pivot table's compact layout has both periods and products."""
WORKING_DAYS = Field(
    "Working days",
    "Work days, Days, Working days per month, Working days/month, Production days, Arbeitstage, İş günü, "
    "Çalışma günü, 工作天數, 工作天数, 工作日, 稼働日数, 근무일수, Hari bekerja",
    numeric=True,
)
WEEKS = Field("Weeks", "Number of weeks, No of weeks", numeric=True)
SHUTDOWN_DAYS = Field("Shutdown days", "Shutdown, Holidays, Days off", numeric=True)
CALENDAR = (YEAR, WORKING_DAYS, WEEKS, SHUTDOWN_DAYS)
FROM_CYCLE = Field("From cycle", "From, First cycle, Start cycle, Start", numeric=True, resemble=may_count_cycles)
TO_CYCLE = Field("To cycle", "To, Last cycle, End cycle, End, Until", numeric=True, resemble=may_count_cycles)
CYCLE = Field("Cycle", "Cycle no, Cycle number, Run", numeric=True)
CLOSED = Field("Closed")
CUSTOMER = Field("Customer", "Client, Requested by, Customer name")
