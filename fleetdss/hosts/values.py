"""Values as spreadsheets store them: text that a cell can hold, and dates as serial numbers."""

import math
from datetime import date, datetime, time, timedelta

from fleetdss.hosts import limits
from fleetdss.hosts.cells import Value

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_EPOCH_1900 = datetime(1899, 12, 30)  # right from March 1900 on, as Excel counts a 29 February 1900
_EPOCH_1904 = datetime(1904, 1, 1)
_SECONDS_A_DAY = 86_400


def storable(value: Value) -> Value:
    """What a cell holds after `value` is written: NaN is a blank, an infinity is text, and over-long text is cut."""
    if isinstance(value, str):
        return shorten(str(value), limits.CELL_CHARACTERS) or None
    if isinstance(value, float):
        if math.isfinite(value):
            return float(value) + 0.0  # no negative zero
        return None if math.isnan(value) else "infinity" if value > 0 else "minus infinity"
    if isinstance(value, datetime):
        return value.replace(tzinfo=None)
    if value is None or isinstance(value, int | date):
        return value
    return storable(value.item())  # a NumPy scalar


def shorten(text: str, limit: int) -> str:
    """Excel counts UTF-16 units, so an emoji counts twice."""
    if len(text) * 2 <= limit:
        return text
    units = text.encode("utf-16-le", "surrogatepass")
    return text if len(units) <= 2 * limit else units[: 2 * limit - 2].decode("utf-16-le", "ignore") + "…"


def to_serial(moment: date, date_1904: bool = False) -> float:
    if not isinstance(moment, datetime):
        moment = datetime.combine(moment, time.min)
    return (moment - (_EPOCH_1904 if date_1904 else _EPOCH_1900)) / timedelta(days=1)


def from_serial(serial: float, date_1904: bool = False) -> date:
    """To the second. Raises OverflowError beyond the year 9999."""
    epoch = _EPOCH_1904 if date_1904 else _EPOCH_1900
    return date_if_midnight(epoch + timedelta(seconds=round(serial * _SECONDS_A_DAY)))


def date_if_midnight(moment: datetime) -> date:
    return moment.date() if moment.time() == time.min else moment


def whole_if_possible(number: float) -> float | int:
    return int(number) if number.is_integer() and abs(number) < 1e15 else number
