# ruff: noqa: E501
import pytest

from fleetdss.inputs.exports.headings.kinds import CLOCK_EXPORTS, TRIP_LOG
from tests.support.exports import layout_of, saved

# The headings, a row, and the field that each column is for. A dash is a column that is left.
LOADS = {
    "a carrier's TMS": """
        Order #|Bill To|Shipper|Shipper City|Shipper St|Consignee|Cons City|Cons St|Ship Date|Del Date|Ld Mi|MT Mi|Linehaul|FSC|Driver Pay|Tractor|Trailer|Due Date
        7001|Acme|Mill 4|Gary|IN|Depot 9|Tulsa|OK|3/14/27|3/15/27|690|41|1500|210|420|204|5310|4/14/27
        load customer - origin origin_state - destination destination_state earliest deliver_by distance - price fuel_surcharge - vehicle - -""",
    "bare parts after each end": """
        PRO|Shipper|City|State|Zip|Date|Time|Consignee|City|State|Zip|Date|Time|Total Revenue|Rate
        7001|Mill 4|Gary|IN|46402|3/14/27|0800|Depot 9|Tulsa|OK|74103|3/15/27|FCFS|1500|2.17
        load customer origin origin_state origin_zip earliest earliest_time - destination destination_state destination_zip deliver_by deliver_by_time price -""",
    "a broker": """
        loadsmart_id|lane|quote_date|book_date|source_date|pickup_date|delivery_date|book_price|source_price|pnl|mileage|equipment_type|carrier_rating|pickup_appointment_time|load_was_cancelled|shipper_name
        2061|Reno,NV -> Boise,ID|3/1/2027 9:00|3/1/2027 9:10|3/2/2027 8:00|3/14/2027 9:20|3/15/2027 7:00|1300|1100|200|423|DRV|4|3/14/2027 9:00|FALSE|Shipper 7
        load lane - booked - start deliver_by price hire_cost - distance vehicle_type - earliest cancelled customer""",
    "a booking's number that could be a spreadsheet's date": """
        Load #|Booking|Bookings|Origin|Destination|Pickup Date|Rate
        7001|46412|46977.0|Gary, IN|Tulsa, OK|3/14/27|1500
        load - - origin destination earliest price""",
    "a database": """
        LOADID|ORIGCITY|ORIGSTATE|DESTCITY|DESTSTATE|PICKUPDATE|LOADEDMILES|EMPTYMILES|TOTALMILES|RPM|Load Value
        7001|Gary|IN|Tulsa|OK|20270314|690|41|731|2.17|80000
        load origin origin_state destination destination_state earliest distance - total_distance rate_per_distance -""",
    "a load board": """
        Age|Pickup|Truck|F/P|DH-O|Origin|Trip|Destination|DH-D|Company|Rate
        00:12|3/14|V|F|12|Gary, IN|690|Tulsa, OK||Acme|$1,500
        - earliest vehicle_type - - origin distance destination - customer price""",
    "places and dates under the same words": """
        Ref|Pickup|Pickup Date|Pickup From|Pickup To|Drop|Drop Date|Gross
        A1|Gary, IN|3/14/27|08:00|14:00|Tulsa, OK|3/15/27|1500
        load origin earliest earliest_time latest_time destination deliver_by price""",
    "a date in parts": """
        Year|MoY|DoM|DoY|DoW|Bill Distance|Total Miles|O Lat|O Lng|D Lat|D Lng|Pay Per Total Mile
        2027|3|14|73|7|690|700|41.59|-87.35|36.15|-95.99|2.17
        year month day - - distance total_distance origin_latitude origin_longitude destination_latitude destination_longitude rate_per_distance""",
    "clipped English": """
        Trip#|Ld Date|Ld City|Ld St|Unld City|Unld St|Unld Date|Rcv Hrs|Pd Miles|Frt Chgs|Sts
        7001|3/14/27|Gary|IN|Tulsa|OK|3/15/27|0600|690|1500|CXL
        load date origin origin_state destination destination_state deliver_by deliver_by_time distance price status""",
    "a British haulier": """
        Job No|Collection Date|Collect From|Deliver To|Sell|Buy
        7001|14/03/2027|Leeds|Bristol|620|540
        load earliest origin destination price hire_cost""",
    "clipped Spanish, with tax": """
        Folio|Fecha de embarque|H. Carga|Cd. Origen|Mun. Destino|F. Descarga|Tarifa x km|Subtotal|IVA|Total
        7001|14/03/2027|08:00|Monterrey|Puebla|16/03/2027|20|20000|3200|23200
        load earliest date_time origin destination deliver_by rate_per_distance price - -""",
    "clipped Portuguese, with a serial number": """
        Nº|Dt Carreg.|Cid. Remetente|UF Rem.|Cid. Destinatário|UF Dest.|Valor da Prestação
        7001|46,460.00|Cascavel|PR|Cascavel|CE|18.000,00
        load earliest origin origin_state destination destination_state price""",
    "a spreadsheet": """
        Shipment|Loaded On|Origen|Entidad origen|Destino|Length of Haul|Billed
        7001|3/14/27|Guadalupe|ZAC|Puebla|690|1500
        load earliest origin origin_state destination distance price""",
    "a lane as a pair": """
        Load ID|O/D Pair|Ship Date|CPM
        7001|Gary IN to Tulsa OK|3/14/27|2.17
        load lane earliest rate_per_distance""",
    "Portuguese": """
        Nº CT-e|Data de Emissão|Cliente|Cidade Origem|UF|Cidade Destino|UF|Carga|Peso (kg)|Valor da Mercadoria|Valor do Frete (R$)|Km Rodado|Placa Cavalo|Previsão de Entrega|Situação
        7001|14/03/2027|Acme|Campinas|SP|Goiânia|GO|Soja|27.000|180.000,00|7.450,00|812|AAA0A01|16/03/2027|Entregue
        load date customer origin origin_state destination destination_state - weight - price distance vehicle deliver_by status""",
    "Spanish": """
        No. de Viaje|Fecha de Carga|Hora de Carga|Origen|Edo. Origen|Destino|Estado|Fecha de Descarga|Kilómetros|Importe del Flete|Unidad|Operador
        7001|14/03/2027|08:00|Monterrey|NL|Querétaro|Entregado|15/03/2027|705|21000|T-12|OP7
        load date date_time origin origin_state destination status deliver_by distance price vehicle driver""",
    "a row a stop": """
        Load|Stop #|Stop Type|City|State|Appointment|Rate
        7001|1|Pickup|Gary|IN|3/14/27 08:00|1500
        load stop stop_type stop_place stop_state date price""",
}  # fmt: skip
TRUCKS = {
    "a logging device": """
        Driver Name|Unit #|Current Status|Last Known Location|Time Until Break|Drive Time Left|On-Duty Remaining|70 Hr Remaining|Cycle Tomorrow|Driving Today|Last Updated
        D1|204|Driving|Gary, IN|3:10|7:45|9:30|31:15|40:00|3:15|3/1/2027 05:40
        driver vehicle status location break_left drive_left shift_left cycle_left - drive_used time""",
    "its API": """
        vehicleName|driveRemainingDurationMs|cycleRemainingDurationMs|lat|lng|timestamp
        204|27900000|112500000|41.59|-87.35|1803879600
        vehicle drive_left cycle_left latitude longitude time""",
    "a list of trucks": """
        Truck|Trailer Type|Empty City|State|Available Date|Available Time|Home Terminal|Team
        204|Reefer|Gary|IN|3/2/27|14:30|Tulsa, OK|no
        vehicle vehicle_type location state available available_time home team""",
    "a database's table of trucks": """
        truck_id|domicile_location_id|current_location|team_drivers|capacity_lbs
        204|Tulsa, OK|Gary, IN|True|45000
        vehicle home location team -""",
    "a Brazilian tracker": """
        Placa|Data/Hora|Latitude|Longitude|Endereço|Velocidade|Ignição
        AAA-0A01|01/03/2027 05:40|-22,91|-47,06|Rod. Anhanguera km 98|0|Desligada
        vehicle time latitude longitude location - -""",
}  # fmt: skip


@pytest.mark.parametrize("system", [*LOADS, *TRUCKS])
def test_each_column_goes_to_its_field_or_is_left(tmp_path, system):
    *table, fields = {**LOADS, **TRUCKS}[system].strip().splitlines()
    layout = layout_of(saved(tmp_path, "\n".join(table)), TRIP_LOG if system in LOADS else CLOCK_EXPORTS[1])
    found = {position: name for name, position in layout.positions.items()}
    assert [found.get(position, "-") for position in range(len(layout.headings))] == fields.split()
    assert not layout.lacking and not layout.rivals


def test_a_header_of_two_rows_under_a_title(tmp_path):
    text = """
        Loads by date,,,,,,
        From:,3/1/2027,To:,3/31/2027,,,
        Load,Origin,,Destination,,Pickup,Rate
        ,City,State,City,State,Date,
        7001,Gary,IN,Tulsa,OK,3/14/27,1500"""
    layout = layout_of(saved(tmp_path, text))
    assert (layout.header_row, layout.mapping["destination_state"]) == (3, "Destination State")


def test_goods_are_no_load_numbers_and_equipment_is_no_truck(tmp_path):
    rows = (f"{goods},Reefer,Gary,Tulsa,3/14/27" for goods in ["24 t", "30 t"] * 6)
    layout = layout_of(saved(tmp_path, "\n".join(["Load,Truck,From,To,Date", *rows])))
    assert (layout.unused, layout.mapping["vehicle_type"]) == (["Load"], "Truck")


def test_two_columns_that_differ_under_equal_headings_are_rivals(tmp_path):
    layout = layout_of(saved(tmp_path, "Origin,Destination,Date,Miles,Distance\nGary,Tulsa,3/14/27,690,1110"))
    assert layout.rivals == {"distance": [3, 4]}
