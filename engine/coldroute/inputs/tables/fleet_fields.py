"""What a column of a fleet list or of a table of products can hold, and its headings."""

from coldroute.inputs.tables.field import Field, joined

TRUCK_FIELDS = (
    Field("power", "Diesel or electric", "text",
          "power, power source, fuel, fuel type, powertrain, drive, energy, antrieb, kraftstoff,"
          "énergie, motorisation, combustible, brandstof, aandrijving, 动力, 动力类型, 能源类型"),
    Field("count", "Number of trucks", "number",
          "count, trucks, number of trucks, number of vehicles, available, anzahl, aantal, 车辆数"),
    Field("capacity", "Payload", "mass",
          "capacity, payload, max load, max weight, nutzlast, kapazität, capacité, charge utile,"
          "capacidad, carga útil, capacidade, portata, capaciteit, laadvermogen,"
          "载重, 载重量, 额定载重"),
    Field("fixed_cost", "Fixed cost per day", "money",
          "fixed cost, cost per day, daily cost, fixkosten, coût fixe, coste fijo, vaste kosten,"
          "固定成本"),
    Field("cost_per_km", "Cost per km", "money",
          "cost per km, cost km, maintenance per km, kosten pro km, coût par km, coste por km"),
    Field("cost_per_min", "Driver cost", "wage", "driver cost, wage, cost per hour, cost per min"),
    Field("energy_empty_per_km", "Consumption, empty", "consumption",
          "consumption, consumption empty, fuel consumption, energy empty, verbrauch, consommation,"
          "consumo, verbruik, 油耗, 能耗"),
    Field("energy_full_per_km", "Consumption, full", "consumption",
          "consumption full, consumption laden, energy full, verbrauch voll"),
    Field("cooling_closed_per_h", "Fridge per hour, doors shut", "number", "cooling closed per h"),
    Field("cooling_open_per_h", "Fridge per hour, doors open", "number", "cooling open per h"),
    Field("cooling_per_door", "Fridge per door opening", "number", "cooling per door"),
    Field("max_shift", "Longest shift", "duration",
          "max shift, shift, shift length, max hours, max working time, schichtlänge"),
    Field("battery_kwh", "Battery (kWh)", "number",
          "battery, battery capacity, batterie, akku, batería, accu, batterij, 电池容量"),
    Field("reserve", "Battery reserve", "percent", "reserve"),
    Field("max_charge_kw", "Fastest charging (kW)", "number", "max charge, max charging power"),
    Field("shift_start", "Shift start", "time",
          "shift starts, shift from, shift begin, available from, schichtbeginn, début de service,"
          "inicio de turno, inizio turno, dienst begin"),
    Field("shift_end", "Shift end", "time",
          "shift ends, shift to, shift until, available until, available to, schichtende,"
          "fin de service, fin de turno, fine turno, dienst einde"),
    Field("max_trips", "Most trips a day", "number",
          "max trips, maximum trips, trips per day, trips, touren pro tag, max touren, max ritten"),
    Field("depot", "Home depot", "text",
          "depot, home depot, start depot, depot id, base, depósito, standort, 配送中心, 车场"),
)  # fmt: skip

# Among orders these words have other meanings, so they count only on a sheet of trucks.
_WORKING_RULES = (
    Field("shift_span", "Shift, from and to", "text", "",
          "shift, shift hours, shift times, working hours, schicht, arbeitszeit, horaire, turno"),
    Field("reload", "Reloading time", "duration",
          "reload, reloading, reload time, turnaround, loading time, nachladezeit, rechargement,"
          "tiempo de recarga, herlaadtijd"),
    Field("hours_rule", "Drivers' hours", "text",
          "driver hours, hours rule, hours rules, driving hours rule, drivers hours rules,"
          "hours of service, lenkzeitregel, rijtijdenwet"),
    Field("break", "Break", "duration",
          "break length, break duration, break time, pause, pausa, descanso, pauze"),
    Field("break_driving", "Break after driving", "duration", "driving before break"),
    Field("break_work", "Break after working", "duration", "break after work, work before break"),
    Field("max_driving", "Most driving a day", "duration",
          "max driving, max driving time, daily driving, driving limit, lenkzeit, rijtijd,"
          "temps de conduite, tiempo de conducción"),
    Field("min_paid", "Paid for at least", "duration",
          "min paid, minimum paid, least paid, guaranteed hours, minimum shift, mindeststunden"),
    Field("overtime_after", "Overtime after", "duration", "overtime from, überstunden ab"),
    Field("overtime_per_min", "Overtime, on top", "wage",
          "overtime cost, overtime premium, overtime supplement, überstundenzuschlag"),
    Field("refrigerated", "Refrigerated", "text",
          "fridge, reefer, refrigeration, cooled, temperature, temperature controlled, gekühlt,"
          "kühlung, kühlfahrzeug, frigorifique, frigo, refrigerado, refrigerato, gekoeld, koeling,"
          "冷藏"),
    Field("products", "Carries only", "text",
          "products, carries, allowed products, produkte, produits, productos, producten"),
    Field("range", "Range", "length", "reichweite, autonomie, autonomía, actieradius, 续航"),
)  # fmt: skip
FLEET_FIELDS = (
    Field("id", "Name or id", "text",
          joined("vehicle, truck, van, fleet, unit, fahrzeug, lkw, véhicule, vehículo, voertuig",
                 "id, no, nr, n°, number, nummer, numéro, número") + ", id, type id",
          "name, vehicle, truck, fahrzeug, véhicule, vehículo, voertuig, 车辆"),
    Field("model", "Truck type", "text",
          "vehicle type, fahrzeugtyp, type de véhicule, tipo de vehículo, voertuigtype, 车型",
          "type, model, class, size, make and model, typ, modell, modèle, tipo, modelo, soort"),
    Field("registration", "Registrations", "text",
          "registration, registration number, reg, reg no, plate, number plate, licence plate,"
          "license plate, vrm, kennzeichen, immatriculation, matrícula, placa, targa, kenteken,"
          "nummerplaat, 车牌, 车牌号, vehicle code, truck code"),
    Field("count", "Number of trucks", "number", "",
          "number, quantity, qty, nombre, cantidad, 数量"),
    Field("max_charge_kw", "Fastest charging (kW)", "number", "charging power, charge kw"),
    Field("gross_weight", "Gross vehicle weight", "mass",
          "gvw, gvwr, gvm, mam, gross weight, gesamtgewicht, zgg, ptac, mma, 总质量"),
    Field("year", "Year built", "text",
          "year built, build year, model year, year of manufacture, first registered,"
          "first registration, registration year, baujahr, erstzulassung, mise en circulation,"
          "bouwjaar, 出厂年份",
          "year, built, registered, jahr, année, año, ano, anno, jaar, 年份"),
    Field("book_value", "Book value", "money",
          "net book value, nbv, current value, market value, buchwert, zeitwert,"
          "valeur comptable, valor contable, valore contabile, boekwaarde, 账面价值"),
    Field("capacity", "Payload", "mass", "", "weight, load, kg, gewicht, poids, peso"),
    *TRUCK_FIELDS,
    *_WORKING_RULES,
)  # fmt: skip
# With no unit, figures up to 24 in these columns are hours.
USUALLY_HOURS = (
    "max_shift", "max_aboard", "max_driving", "break_driving", "break_work", "min_paid",
    "overtime_after",
)  # fmt: skip
PRODUCT_FIELDS = (
    Field("id", "Product", "text", "id, name, temperature, tier, produkt, produit, producto, 温层"),
    Field("value_per_kg", "Value per kg", "money", "value, price per kg, warenwert"),
    Field("decay_closed_per_h", "Spoilage per hour, doors shut", "number", "spoilage"),
    Field("decay_open_per_h", "Spoilage per hour, doors open", "number", ""),
    Field("cooling_factor", "Cooling factor", "number", ""),
    Field("max_aboard", "Longest time on board", "duration", "max time on board, max time aboard"),
)
