"""What a column of a list of sites can hold, and the headings that it goes by."""

from coldroute.inputs.tables.field import Field, joined
from coldroute.inputs.tables.fleet_fields import FLEET_FIELDS, PRODUCT_FIELDS, TRUCK_FIELDS

_WINDOW = (
    "time window, time windows, window, tw, slot, time slot, delivery time, delivery window,"
    "preferred, preferred window, preferred time, preferred time window, requested time,"
    "zeitfenster, lieferfenster, lieferzeit, lieferzeitfenster, créneau, créneau horaire,"
    "plage horaire, fenêtre, horaire, ventana, ventana horaria, franja, franja horaria, horario,"
    "tijdvenster, venster, venstertijd, tijdvak, levertijd, 时间窗, 时间窗口, 期望时间窗,"
    "规定时间窗, 期望时间, 配送时间, 送达时间"
)
_ACCEPTABLE = (
    "acceptable, acceptable window, acceptable time, acceptable time window, hard window,"
    "tolerated, tolerance window, akzeptabel, toleranzfenster, aceptable, acceptabel,"
    "可接受时间窗, 容忍时间窗, 可接受时间, 可接受, 容忍"
)
_FROM = (
    "from, start, begin, von, ab, beginn, de, début, desde, inicio, van, vanaf, 开始, 起, 开始时间"
)
_TO = "to, end, until, bis, ende, à, fin, hasta, tot, eind, einde, 结束, 止, 结束时间"
_EARLIEST = (
    "earliest, earliest time, earliest arrival, earliest start, early, not before, frühestens,"
    "au plus tôt, vroegste, 最早, 最早时间, 最早到达时间"
)
_LATEST = (
    "latest, latest time, latest arrival, latest start, late, not after, spätestens,"
    "au plus tard, uiterlijk, laatste, 最晚, 最晚时间, 最迟时间, 最晚到达时间"
)
_OPEN = "open, opens, opening, opening time, open time, open from, ouverture, apertura, öffnet"
_CLOSE = "close, closes, closing, closing time, close time, open until, fermeture, cierre, schließt"
_TIME = "time, zeit, heure, hora, tijd, deliver"

SITE_FIELDS = (
    Field("id", "Id", "text",
          "id, order id, location id, customer id, cust no, cust id, customer no, customer number,"
          "customer code, order no, order number, ref, reference, node, node id, kundennr,"
          "kundennummer, kunden-id, auftragsnr, auftragsnummer, référence, code client, n° client,"
          "no client, numéro client, id client, id cliente, código cliente, referencia, pedido,"
          "klantnummer, klantnr, ordernummer, 客户编号, 节点编号, 编号, 订单号, 订单编号",
          "number, no, nr, n°, code, order, nummer, numéro, código, 序号, 节点"),
    Field("name", "Name", "text",
          "name, customer name, location name, store name, alias, kundenname, nom, nom du client,"
          "nom client, nombre, naam, klantnaam, 客户名称, 名称, 门店名称",
          "client, customer, store, shop, company, site, kunde, firma, filiale, magasin, cliente,"
          "tienda, klant, winkel, 门店, 客户"),
    Field("lat", "Latitude", "degrees",
          "lat, latitude, breitengrad, geogr. breite, latitud, breedtegraad, 纬度", "breite"),
    Field("lon", "Longitude", "degrees",
          "lon, lng, long, longitude, längengrad, laengengrad, geogr. länge, longitud,"
          "lengtegraad, 经度", "länge"),
    Field("place", "Latitude and longitude", "place",
          "gps, coordinates, coords, gps coordinates, lat lon, lat lng, lat long, lon lat, lng lat,"
          "long lat, latitude longitude, longitude latitude, geolocation, geometry, wkt,"
          "koordinaten, coordonnées, coordenadas, coördinaten, 经纬度, 坐标"),
    Field("x", "X on a plane", "length", "x, xcoord, x coordinate, coord x, x坐标, 横坐标"),
    Field("y", "Y on a plane", "length", "y, ycoord, y coordinate, coord y, y坐标, 纵坐标"),
    Field("demand", "Delivery", "mass",
          "demand, weight, delivery amount, delivery weight, gross weight, cargo, gewicht, bedarf,"
          "liefergewicht, poids, demande, peso, demanda, vraag, 需求量, 需求, 重量, 货物重量",
          "load, quantity, qty, amount, delivery, kg, tonnes, menge, liefermenge, ladung, quantité,"
          "cantidad, carga, hoeveelheid, lading, 数量, 配送量, 货量"),
    Field("pickup", "Pickup", "mass",
          "pickup, pickups, pickup amount, pickup weight, returns, return, collection, abholung,"
          "retoure, retouren, leergut, collecte, enlèvement, retours, recogida, devoluciones,"
          "ophalen, retour, 取货量, 回收量, 退货量"),
    Field("window", "Preferred window", "window", _WINDOW,
          "time, hours, opening hours, öffnungszeiten, openingstijden, 营业时间"),
    Field("window_start", "Preferred from", "time",
          joined(_WINDOW, f"{_FROM},{_EARLIEST},open") + ", ready time, 左时间窗",
          f"{_FROM},{_EARLIEST},{_OPEN},{joined(_TIME, _FROM)}, ready, heure de début,"
          "hora de inicio"),
    Field("window_end", "Preferred to", "time",
          joined(_WINDOW, f"{_TO},{_LATEST},close") + ", due date, due time, 右时间窗",
          f"{_TO},{_LATEST},{_CLOSE},{joined(_TIME, _TO)}, due, deadline, heure de fin,"
          "hora de fin"),
    Field("acceptable", "Acceptable window", "window", _ACCEPTABLE),
    Field("earliest", "Acceptable from", "time", joined(_ACCEPTABLE, f"{_FROM},{_EARLIEST}")),
    Field("latest", "Acceptable to", "time", joined(_ACCEPTABLE, f"{_TO},{_LATEST}")),
    Field("service", "Time at stop", "duration",
          "service time, service duration, time at stop, stop time, stop duration, unload time,"
          "unloading time, dwell time, time on site, servicezeit, standzeit, entladezeit,"
          "abladezeit, temps de service, durée de service, temps de déchargement, temps d'arrêt,"
          "tiempo de servicio, tiempo de descarga, servicetijd, lostijd, stoptijd, 服务时间,"
          "服务时长, 卸货时间",
          "service, duration, unload, unloading, dauer, durée, duración, servicio, duur"),
    Field("product", "Temperature", "text",
          "temperature, temp, temperature zone, temperature tier, temperatur, temperaturzone,"
          "temperatura, temperatuur, 温层, 温区, 温度",
          "product, product type, goods, tier, produkt, ware, produit, producto, 产品, 货物类型"),
    Field("priority", "Priority", "number",
          "priority, importance, priorität, wichtigkeit, priorité, prioridad, prioriteit,"
          "优先级, 重要性, 权重"),
    Field("allowed", "Allowed trucks", "text",
          joined("allowed, admitted, permitted", "trucks, vehicles, vehicle types, truck types")
          + ", vehicle types, erlaubte fahrzeuge, véhicules autorisés, vehículos permitidos"),
    Field("kind", "Kind of row", "text",
          "stop type, row type, node type, location type, site type, kind, kind of row, role,"
          "节点类型", "type, typ, art, tipo, soort, 类型"),
    Field("is_depot", "Is a depot", "text", "is depot, depot flag, ist depot, 是否配送中心"),
    Field("date", "Day", "text",
          "date, day, delivery date, datum, lieferdatum, fecha, leverdatum, 日期, 配送日期"),
    Field("vehicle", "Today's truck", "text",
          "vehicle, vehicle id, truck, assigned to, assigned vehicle, route, route id, route no,"
          "tour, fahrzeug, lkw, véhicule, tournée, camion, vehículo, ruta, voertuig, rit,"
          "车辆, 车辆编号, 车牌号, 线路", "driver, fahrer, chauffeur, conductor, 司机"),
    Field("sequence", "Today's stop number", "number",
          "sequence, seq, stop number, stop no, stop order, stop sequence, reihenfolge, ordre,"
          "secuencia, orden, volgorde, 顺序, 配送顺序"),
    Field("arrival", "Today's arrival", "time",
          "arrival, arrival time, eta, ankunft, arrivée, llegada, aankomst, 到达时间"),
    Field("departure", "Today's departure from the depot", "time",
          "depot departure, leaves depot, route start, tourstart, 发车时间"),
    Field("vehicle_type", "Today's truck type", "text",
          "vehicle type, truck type, fahrzeugtyp, type de véhicule, tipo de vehículo,"
          "voertuigtype, 车型"),
    Field("charge_kw", "Charging power (kW)", "number",
          "charge kw, charging power, charger power, charger kw, power kw, kw, ladeleistung,"
          "puissance, potencia, laadvermogen, 充电功率"),
    Field("setup", "Plug-in time", "duration", "setup, setup time, plug-in time, rüstzeit"),
    Field("price_per_kwh", "Price per kWh", "number",
          "price per kwh, price kwh, charging price, strompreis, prix kwh, precio kwh, 电价"),
)  # fmt: skip

CHARGER_FIELDS = (
    Field("name", "Name", "text", "", "depot, charger, station, lager, 配送中心, 充电站"),
    Field("charge_kw", "Charging power (kW)", "number", "", "power, leistung, 功率"),
    Field("price_per_kwh", "Price per kWh", "number", "", "price, preis, prix, precio, prijs"),
    *(
        field
        for field in SITE_FIELDS
        if field.kind in ("degrees", "place", "length")
        or field.name.startswith(("id", "name", "window", "charge", "setup", "price", "kind"))
    ),
)

FIELDS_OF = {
    "customers": (*SITE_FIELDS, *TRUCK_FIELDS),
    "depots": CHARGER_FIELDS,
    "chargers": CHARGER_FIELDS,
    "fleet": FLEET_FIELDS,
    "products": PRODUCT_FIELDS,
}

# Beside a preferred window, these headings mean the acceptable one.
OUTER_WORDS = {"earliest": _EARLIEST, "latest": _LATEST}
