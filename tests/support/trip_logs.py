"""Made-up trip logs whose true figures are known."""

from datetime import date, datetime, time, timedelta

FIRST_DAY = date(2027, 2, 1)  # a Monday
HEADINGS = ["Trip No", "Truck", "From", "To", "From Lat", "From Lon", "To Lat", "To Lon", "Departure", "Arrival", "Km"]
TOWNS = {"Lyon": (45.76, 4.84), "Lille": (50.63, 3.06), "Madrid": (40.42, -3.70)}
# origin, destination: km, days on the road, trips on each weekday
TRAFFIC = {
    ("Lyon", "Lille"): (690, 1.5, (4, 2, 2, 2, 2, 0, 0)),
    ("Lille", "Lyon"): (690, 1.5, (2, 2, 2, 2, 2, 0, 0)),
    ("Lyon", "Madrid"): (1230, 2.6, (1, 1, 1, 1, 1, 1, 0)),
}


def trip(number, origin, destination, start, km=690, days=1.5, truck=None):
    """A row by heading. Each town has three docks, a few km apart."""
    row = {"Trip No": f"B{number}", "Truck": truck or f"T{number % 14}"}
    for end, town in (("From", origin), ("To", destination)):
        latitude, longitude = TOWNS[town]
        dock = number % 3
        row |= {end: f"Dock {dock}, {town}, EU", f"{end} Lat": round(latitude + dock / 20, 2), f"{end} Lon": longitude}
    return {**row, "Departure": start, "Arrival": start + timedelta(days=days), "Km": km}


def weeks_of_trips(weeks=6):
    rows = []
    for day in (FIRST_DAY + timedelta(days=offset) for offset in range(7 * weeks)):
        for (origin, destination), (km, days, counts) in TRAFFIC.items():
            for hour in range(8, 8 + counts[day.weekday()]):
                rows.append(trip(len(rows), origin, destination, datetime.combine(day, time(hour)), km, days))
    return rows


def as_table(rows, headings=HEADINGS):
    return [list(headings), *([row[heading] for heading in headings] for row in rows)]
