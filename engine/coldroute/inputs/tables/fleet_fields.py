"""What a column of a fleet list or of a table of products can hold, and its headings."""

from coldroute.inputs.tables.field import Field

HOME = Field("depot", "Home depot", "text",
    "depot, home depot, start depot, depot id, base, depósito, 配送中心, 车场")  # fmt: skip

TRUCK_FIELDS = (
    Field("power", "Diesel or electric", "text",
          "power, power source, fuel, fuel type, powertrain, drive, energy, antrieb, kraftstoff,"
          "énergie, motorisation, combustible, brandstof, aandrijving, 动力, 动力类型, 能源类型"),
    Field("count", "Number of trucks", "number",
          "count, trucks, number of trucks, number of vehicles, available, anzahl, aantal, 车辆数"),
    Field("capacity", "Payload", "mass",
          "capacity, payload, max load, max weight, nutzlast, kapazität, capacité, charge utile,"
          "capacidad, carga útil, capaciteit, 载重, 载重量, 额定载重"),
    Field("fixed_cost", "Fixed cost per day", "number",
          "fixed cost, cost per day, daily cost, fixkosten, coût fixe, coste fijo, vaste kosten,"
          "固定成本"),
    Field("cost_per_km", "Cost per km", "number",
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
    Field("max_shift", "Longest shift", "duration", "max shift, shift, shift length, schichtlänge"),
    Field("battery_kwh", "Battery (kWh)", "number",
          "battery, battery capacity, batterie, akku, batería, accu, batterij, 电池容量"),
    Field("reserve", "Battery reserve", "percent", "reserve"),
    Field("max_charge_kw", "Fastest charging (kW)", "number", "max charge, max charging power"),
    HOME,
)  # fmt: skip

# On a sheet of its own, plain words have other meanings than they have in a list of customers.
FLEET_FIELDS = (
    Field("id", "Truck type", "text", "id, vehicle id, vehicle type, type id",
          "name, type, model, vehicle, truck, plate, fahrzeug, fahrzeugtyp, typ, véhicule,"
          "vehículo, voertuig, 车型, 车辆"),
    Field("count", "Number of trucks", "number", "",
          "number, quantity, qty, nombre, cantidad, 数量"),
    Field("max_charge_kw", "Fastest charging (kW)", "number", "charging power, charge kw"),
    *TRUCK_FIELDS,
)  # fmt: skip
PRODUCT_FIELDS = (
    Field("id", "Product", "text", "id, name, temperature, tier, produkt, produit, producto, 温层"),
    Field("value_per_kg", "Value per kg", "number", "value, price per kg, warenwert"),
    Field("decay_closed_per_h", "Spoilage per hour, doors shut", "number", "spoilage"),
    Field("decay_open_per_h", "Spoilage per hour, doors open", "number", ""),
    Field("cooling_factor", "Cooling factor", "number", ""),
)
