"""What a column of a list of sites can hold, and the headings that it goes by."""

from coldroute.inputs.tables.field import Field, joined
from coldroute.inputs.tables.fleet_fields import FLEET_FIELDS, PRODUCT_FIELDS, TRUCK_FIELDS

_WINDOW = (
    "time window, time windows, window, windows, tw, slot, time slot, delivery time,"
    "delivery window, preferred, preferred window, preferred time, preferred time window,"
    "requested time, appointment, zeitfenster, lieferfenster, lieferzeit, lieferzeitfenster,"
    "créneau, créneau horaire, plage horaire, fenêtre, horaire, heure de livraison, ventana,"
    "ventana horaria, ventana de tiempo, franja, franja horaria, horario, hora de entrega, janela,"
    "janela de tempo, janela de horário, finestra, finestra temporale, finestra oraria,"
    "fascia oraria, orario, tijdvenster, venster, venstertijd, tijdvak, levertijd, 时间窗,"
    "时间窗口, 期望时间窗, 规定时间窗, 期望时间, 配送时间, 送达时间, okno czasowe, godziny dostawy,"
    "tidsfönster, tidsvindue, tidsvindu, aikaikkuna, appt, χρονικό παράθυρο, ώρα παράδοσης"
)
_ACCEPTABLE = (
    "acceptable, acceptable window, acceptable time, acceptable time window, hard window,"
    "tolerated, tolerance window, akzeptabel, toleranzfenster, aceptable, acceptabel,"
    "可接受时间窗, 容忍时间窗, 可接受时间, 可接受, 容忍"
)
_FROM = (
    "from, start, begin, after, von, ab, beginn, de, début, après, desde, inicio, inicial, dalle,"
    "ini, deb, da, inizio, van, vanaf, 开始, 起, 开始时间, od, från, fra, alkaen, από"
)
_TO = (
    "to, end, until, till, before, by, finish, bis, ende, à, fin, avant, hasta, final, fim, até,"
    "alle, fine, entro, tot, eind, einde, 结束, 止, 结束时间, 截止, til, asti, t/m, έως, μέχρι"
)
_EARLIEST = (
    "earliest, earliest time, earliest arrival, earliest start, early, not before, frühestens,"
    "früheste, au plus tôt, vroegste, 最早, 最早时间, 最早到达时间"
)
_LATEST = (
    "latest, latest time, latest arrival, latest start, late, not after, no later than,"
    "spätestens, späteste, au plus tard, uiterlijk, laatste, 最晚, 最晚时间, 最迟时间, 最晚到达时间"
)
_OPENS = "open, opens, opening, ouverture, apertura, abertura, abre, öffnet, opent, 开门时间"
_CLOSES = (
    "close, closes, closing, fermeture, cierre, cierra, chiusura, fechamento, schließt, sluit,"
    "sluitingstijd, 关门时间"
)
_TIME = "time, zeit, uhrzeit, heure, hora, ora, tijd, deliver, godzina, dostawa, tid, ώρα"
_HOURS = (
    "opening hours, opening times, business hours, receiving hours, trading hours, working hours,"
    "öffnungszeiten, öffnungszeit, annahmezeiten, warenannahme, horaires d'ouverture,"
    "heures d'ouverture, horario de apertura, horario de atención, horário de funcionamento,"
    "orari di apertura, orario di apertura, openingstijden, openingsuren, 营业时间, ωράριο"
)
_CLOSED = (
    "closed, closed hours, closed period, closed days, closing day, lunch, lunch break,"
    "lunch closing, midday break, no delivery, geschlossen, mittagspause, ruhetag, sperrzeit,"
    "fermé, pause déjeuner, cerrado, siesta, fechado, almoço, chiuso, pausa pranzo, gesloten,"
    "jour de fermeture, día de cierre, giorno di chiusura, sluitingsdag,"
    "lunchpauze, middagpauze, 午休"
)
_NUMBER = (
    "id, no, nr, n°, num, number, code, ref, key, nummer, numéro, número, código, cod, codice,"
    "编号, 编码, 号, 代码, numer, κωδικός, κωδ, αριθμός, αρ"
)
_CUSTOMER = (
    "customer, cust, client, account, debtor, consignee, ship to, store, shop, outlet, location,"
    "kunde, kunden, debitor, filiale, magasin, cliente, tienda, loja, klant, debiteur, kd,"
    "cli, clt, deb, pdv, 客户, 门店, klienta, kund, asiakas, a/c, acct, tiers, πελάτη"
)
_ORDER = (
    "order, shipment, consignment, invoice, delivery note, waybill, job, auftrag, auftrags,"
    "bestellung, lieferschein, beleg, commande, pedido, albarán, nota fiscal, ordine, bon,"
    "document, doc, sales order, delivery, ddt, nf, 订单, 运单, zamówienia, ordre, tilaus, so, bl,"
    "παραγγελίας"
)
_WEIGHT = (
    "weight, wt, wgt, mass, gewicht, masse, poids, peso, massa, 重量, 毛重, 净重, 货物重量, waga,"
    "masa, vikt, vekt, vægt, paino, pds, βάρος"
)
_PICKUP = (
    "pickup, pickups, pick up, returns, return, collection, collect, empties, backhaul, abholung,"
    "retoure, retouren, leergut, collecte, enlèvement, retours, recogida, devoluciones, coleta,"
    "recolha, ritiro, resi, ophalen, retour, emballage"
)
_DAY = (
    "date, day, datum, tag, jour, fecha, día, data, dia, giorno, dag, 日期, dato, päivä,"
    "ημερομηνία, ημ/νία, ημέρα"
)
_DELIVERY = (
    "del, dlv, shipment, due, despatch, παράδοσης,"
    "delivery, deliv, dispatch, ship, service, visit, route, liefer, livraison, entrega, reparto,"
    "consegna, lever, aflever, bezorg, 配送, 送货, dostawy, leverans, levering, toimitus"
)
_LAT = (
    "lat, latitude, breitengrad, geogr. breite, latitud, latitudine, breedtegraad, 纬度,"
    "szerokość geograficzna, szer. geogr., szer. geo., breddgrad, breddegrad, leveysaste,"
    "geo y, gps y, γεωγραφικό πλάτος, γεωγρ. πλάτος"
)
_LON = (
    "lon, lng, long, longitude, längengrad, laengengrad, geogr. länge, longitud, longitudine,"
    "lengtegraad, 经度, długość geograficzna, dlugosc geograficzna, dł. geogr., dł. geo.,"
    "längdgrad, længdegrad, laengdegrad, lengdegrad, pituusaste, geo x, gps x,"
    "γεωγραφικό μήκος, γεωγρ. μήκος"
)

_WHO = (
    Field("id", "Id", "text",
          "id, ref, reference, node, node id, référence, referencia, 节点编号, 编号",
          "number, no, nr, n°, code, nummer, numéro, código, codice, 序号, 节点"),
    Field("customer_no", "Customer number", "text", joined(_CUSTOMER, _NUMBER) + ", kunwe",
          "ship to party, warenempfänger, warenempf, kunnr, cust account, customer account,"
          "sell to customer no, sold to party, auftraggeber"),
    Field("order", "Order number", "text", joined(_ORDER, _NUMBER) + ", pedido, vbeln, sales id",
          "order, shipment, auftrag, bestellung, commande, albarán, ordine, 订单"),
    Field("line", "Order line", "text",
          joined("line, pos, position, ligne, línea, linha, riga, regel", _NUMBER),
          "line, pos, ligne, línea, linha, riga, regel, 行号"),
    Field("name", "Name", "text",
          "name, customer name, location name, store name, alias, kundenname, nom, nom du client,"
          "raison sociale, nombre comercial, nome fantasia, nom client,"
          "nombre, nome, razón social, razão social, ragione sociale, naam, klantnaam,"
          "客户名称, 名称, 门店名称, nazwa, nazwa klienta, namn, kundnamn, navn, kundenavn, nimi,"
          "intitulé, a/c name, επωνυμία, όνομα",
          "client, customer, consignee, recipient, store, shop, outlet, company, site, kunde,"
          "firma, filiale, empfänger, magasin, destinataire, cliente, destinatario, tienda, loja,"
          "klant, winkel, location, ship to, 门店, 客户, 收货人, klient, odbiorca, kund, asiakas,"
          "πελάτης"),
    Field("group", "Chain or group", "text",
          "chain, chain name, customer group, banner, kette, kundengruppe, enseigne, cadena,"
          "catena, insegna, keten, klantgroep, 连锁", "group, gruppe, groupe, grupo, gruppo, rede"),
    Field("note", "Instructions", "text",
          "instructions, instruction, driver instructions, special instructions, driver notes,"
          "fahrerhinweis, consignes, instrucciones, instruções, istruzioni, instructies",
          "note, notes, comment, comments, remark, remarks, hinweis, bemerkung, commentaire,"
          "observaciones, observações, opmerking, opmerkingen, 备注"),
    Field("kind", "Kind of row", "kind",
          "stop type, row type, node type, location type, site type, kind, kind of row, role,"
          "节点类型", "type, typ, art, tipo, soort, activity, action, operation, task, 类型"),
    Field("is_depot", "Is a depot", "text", "is depot, depot flag, ist depot, 是否配送中心"),
    Field("status", "Status", "status", "status, state, statut, estado, stato, situação, 状态"),
    Field("date", "Day", "date",
          joined(_DELIVERY, _DAY) + ", liefertermin, weekday, day of week, wochentag, lfdat,"
          "f. entrega", _DAY),
)  # fmt: skip

_WHERE = (
    Field("lat", "Latitude", "degrees", _LAT, "breite, szerokość, πλάτος"),
    Field("lon", "Longitude", "degrees", _LON, "länge, długość, dlugosc, μήκος"),
    Field("place", "Latitude and longitude", "place",
          "gps, coordinates, coords, gps coordinates, lat lon, lat lng, lat long, lon lat, lng lat,"
          "long lat, latitude longitude, longitude latitude, geolocation, geometry, wkt,"
          "koordinaten, coordonnées, coordenadas, coordinate, coördinaten, 经纬度, 坐标",
          "location, position, point, place"),
    Field("x", "X on a plane", "length",
          "x, xcoord, x coordinate, coord x, pos x, easting, x坐标, 横坐标"),
    Field("y", "Y on a plane", "length",
          "y, ycoord, y coordinate, coord y, pos y, northing, y坐标, 纵坐标"),
    Field("address", "Address", "text",
          "address, full address, address line, addr, adresse, anschrift, dirección, domicilio,"
          "endereço, morada, indirizzo, adres, 地址, adress, osoite, del add, διεύθυνση"),
    Field("street", "Street", "text",
          "street, street name, street address, straße, strasse, rue, calle, rua, logradouro, via,"
          "straat, 街道, ulica, gatuadress, gateadresse, stras, οδός"),
    Field("house_number", "House number", "text",
          "house number, house no, street number, hausnummer, hausnr, civico, numero civico,"
          "huisnummer, huisnr, 门牌号"),
    Field("postcode", "Postcode", "text",
          "postcode, post code, postal code, zip, zip code, plz, postleitzahl, code postal,"
          "código postal, cep, 邮编, kod pocztowy, postnummer, postnr, postinumero, pstlz",
          "cp, cap, τ.κ."),
    Field("city", "Town", "text",
          "city, town, locality, suburb, ort, stadt, ville, commune, ciudad, localidad, población,"
          "località, localité,"
          "municipio, cidade, città, comune, plaats, woonplaats, stad, 城市, miasto, miejscowość,"
          "postort, poststed, kaupunki, ort01, πόλη"),
    Field("country", "Country", "text", "country, country code, land, pays, país, paese, 国家"),
)  # fmt: skip

_WHAT = (
    Field("demand", "Delivery", "mass",
          f"{_WEIGHT}, demand, delivery amount, delivery weight, gross weight, cargo, bedarf,"
          "liefergewicht, demande, demanda, domanda, vraag, 需求量, 需求, brgew, btgew",
          "load, quantity, qty, amount, delivery, kg, kgs, kilos, lbs, tonnes, tons, menge,"
          "liefermenge, ladung, quantité, cantidad, quantidade, quantità, carga, hoeveelheid,"
          "lading, 数量, 配送量, 货量, ntgew, κιλά, ποσότητα, sales qty, sales quantity"),
    Field("unit_weight", "Weight of one item", "mass",
          joined(f"{_WEIGHT}, kg", "unit, per unit, each, per item, per piece, per case, unitario,"
                 "unitaire, stück, einzel, pro stück, per stuk") + ", 单重"),
    Field("quantity", "Number of items", "number", ""),
    Field("mass_unit", "Unit of the weight", "mass unit",
          "weight unit, weight uom, unit of weight, gewichtseinheit", "unit, uom, einheit, unité"),
    Field("volume_unit", "Unit of the volume", "volume unit",
          "volume unit, volume uom, unit of volume, volumeneinheit"),
    Field("pickup", "Pickup", "mass",
          f"{_PICKUP}, {joined(_PICKUP, f'{_WEIGHT}, amount, demand, quantity')}, 取货量, 回收量,"
          "退货量"),
    Field("demand_units", "Delivery in another measure", "measure", ""),
    Field("pickup_units", "Pickup in another measure", "measure", ""),
    Field("product", "Temperature", "temperature",
          "temp class, temperature class, temp zone,"
          "temperature, temp, temperature zone, temperature tier, temperatur, temperaturzone,"
          "temperatura, temperatuur, 温层, 温区, 温度, θερμοκρασία",
          "product, product type, goods, tier, storage, category, regime, produkt, ware, produit,"
          "producto, produto, prodotto, 产品, 货物类型"),
    Field("priority", "Priority", "priority",
          "priority, prio, importance, urgency, priorität, wichtigkeit, priorité, prioridad,"
          "prioridade, priorità, prioriteit, 优先级, 重要性, 权重"),
)  # fmt: skip

_WHEN = (
    Field("window", "Preferred window", "window", _WINDOW, "time"),
    Field("window_start", "Preferred from", "time",
          joined(_WINDOW, f"{_FROM},{_EARLIEST},open") + ", ready time, tw min, 左时间窗",
          f"{_FROM},{_EARLIEST},{joined(_TIME, _FROM)}, ready, min time, heure de début,"
          "hora de inicio"),
    Field("window_end", "Preferred to", "time",
          joined(_WINDOW, f"{_TO},{_LATEST},close") + ", due date, due time, tw max, 右时间窗,"
          + joined("okno czasowe, godziny dostawy, godzina, dostawa", "do"),
          f"{_TO},{_LATEST},{joined(_TIME, _TO)}, due, deadline, max time, heure de fin,"
          "hora de fin"),
    Field("acceptable", "Acceptable window", "window", _ACCEPTABLE),
    Field("earliest", "Acceptable from", "time", joined(_ACCEPTABLE, f"{_FROM},{_EARLIEST}")),
    Field("latest", "Acceptable to", "time", joined(_ACCEPTABLE, f"{_TO},{_LATEST}")),
    Field("hours", "Opening hours", "hours", _HOURS, "hours, open, horaires, orari"),
    Field("opens", "Opens", "time",
          f"{_OPENS},{joined(_OPENS, _TIME)},{joined(f'{_HOURS}, open, geöffnet', _FROM)}"),
    Field("closes", "Closes", "time",
          f"{_CLOSES},{joined(_CLOSES, _TIME)},{joined(f'{_HOURS}, open, geöffnet', _TO)}"),
    Field("closed", "Closed", "hours", _CLOSED, "break, pause, fermeture, cierre, chiusura"),
    Field("closed_from", "Closed from", "time", joined(f"{_CLOSED}, break, pause", _FROM)),
    Field("closed_to", "Closed until", "time", joined(f"{_CLOSED}, break, pause", _TO)),
    Field("service", "Time at stop", "duration",
          "service time, service duration, time at stop, stop time, stop duration, unload time,"
          "unloading time, dwell time, time on site, handling time, servicezeit, standzeit,"
          "entladezeit, abladezeit, stoppzeit, temps de service, durée de service,"
          "temps de déchargement, temps d'arrêt, tiempo de servicio, tiempo de descarga,"
          "tiempo de atención, tiempo de parada, tempo de serviço, tempo de atendimento,"
          "tempo de descarga, tempo di servizio, tempo di scarico, tempo di sosta, servicetijd,"
          "lostijd, stoptijd, 服务时间, 服务时长, 卸货时间, χρόνος εξυπηρέτησης",
          "service, duration, dwell, unload, unloading, dauer, durée, duración, duração, durata,"
          "servicio, sosta, duur"),
    Field("ready", "Goods ready", "time",
          "ready from, goods ready, ready at, ready for loading, release time, release, picked by,"
          "bereit ab, ware bereit, verladebereit, prêt à, listo desde, pronto dalle, gereed vanaf"),
    Field("max_aboard", "Longest time on board", "duration",
          joined("max, maximum, longest, limit", "time on board, on board, aboard, time aboard,"
                 "ride time, transit time, time in transit, time in vehicle, transportzeit,"
                 "transportdauer, temps à bord, tiempo a bordo, tempo a bordo, tijd aan boord")),
)  # fmt: skip

_BY_WHOM = (
    Field("allowed", "Allowed trucks", "text",
          joined("allowed, admitted, permitted", "trucks, vehicles, vehicle types, truck types")
          + ", vehicle types, erlaubte fahrzeuge, véhicules autorisés, vehículos permitidos"),
    Field("electric_only", "Electric trucks only", "flag",
          "electric only, ev only, only electric, zero emission, zero emissions, ze zone, zez, ze,"
          "zero emission zone, emission free zone, nullemissionszone, nur elektro, emissievrij,"
          "zero emissie, zero emissie zone, zéro émission, cero emisiones, zero emissioni,"
          "零排放区"),
    Field("depot", "Depot of the order", "text",
          joined("depot, warehouse, dc, hub", "id, name, code, no, from, source, supplying")
          + ", depot, home depot, base, depósito, 配送中心, 车场",
          "warehouse, dc, hub, lager, entrepôt, almacén, armazém, magazzino, magazijn, 仓库"),
    Field("vehicle", "Today's truck", "text",
          joined("vehicle, truck, fahrzeug", _NUMBER) + ", vehicle, truck, assigned to,"
          "assigned vehicle, registration, plate, fahrzeug, lkw, kennzeichen, véhicule, camion,"
          "vehículo, matrícula, veículo, placa, veicolo, targa, voertuig, kenteken, 车辆, 车辆编号,"
          "车牌号", "driver, driver name, fahrer, chauffeur, conductor, motorista, autista, 司机"),
    Field("route", "Today's route", "text",
          joined("route, tour, load", f"{_NUMBER}, name") + ", route, tour, tournée, ruta, rota,"
          "giro, 线路, δρομολόγιο"),
    Field("trip", "Today's trip", "text",
          joined("trip, rit, fahrt", _NUMBER) + ", trip, rit, fahrt, umlauf, viaje, viagem,"
          "viaggio, 车次"),
    Field("sequence", "Today's stop number", "number",
          "sequence, seq, stop number, stop no, stop order, stop sequence, drop number, drop no,"
          "reihenfolge, ordre, secuencia, sequência, sequenza, orden, volgorde, 顺序, 配送顺序",
          "stop, drop"),
    Field("arrival", "Today's arrival", "time",
          "arrival, arrival time, eta, ankunft, arrivée, llegada, chegada, arrivo, aankomst,"
          "到达时间"),
    Field("departure", "Today's departure from the depot", "time",
          "depot departure, leaves depot, route start, tourstart, 发车时间"),
    Field("vehicle_type", "Today's truck type", "text",
          "vehicle type, truck type, fahrzeugtyp, type de véhicule, tipo de vehículo,"
          "voertuigtype, 车型"),
    Field("start_depot", "Today's start depot", "text", "start depot"),
)  # fmt: skip

_CHARGING = (
    Field("charge_kw", "Charging power (kW)", "number",
          "charge kw, charging power, charger power, charger kw, power kw, kw, ladeleistung,"
          "puissance, potencia, laadvermogen, 充电功率"),
    Field("setup", "Plug-in time", "duration", "setup, setup time, plug-in time, rüstzeit"),
    Field("price_per_kwh", "Price per kWh", "number",
          "price per kwh, price kwh, charging price, strompreis, prix kwh, precio kwh, 电价"),
)  # fmt: skip

SITE_FIELDS = (*_WHO, *_WHERE, *_WHAT, *_WHEN, *_BY_WHOM, *_CHARGING)
_OF_A_BASE = {
    "id",
    "name",
    "kind",
    "window",
    "window_start",
    "window_end",
    "hours",
    "opens",
    "closes",
}
_CHARGER_FIELDS = (
    Field("name", "Name", "text", "", "depot, charger, station, lager, 配送中心, 充电站"),
    Field("charge_kw", "Charging power (kW)", "number", "", "power, leistung, 功率"),
    Field("price_per_kwh", "Price per kWh", "number", "", "price, preis, prix, precio, prijs"),
    *(field for field in (*_WHO, *_WHEN) if field.name in _OF_A_BASE),
    *_WHERE,
    *_CHARGING,
)
_CAPACITY_UNITS = Field("capacity_units", "Capacity in another measure", "measure", "")

_OF_A_SITE = {field.name for field in SITE_FIELDS}
_ONLY_OF_TRUCKS = (*(f for f in TRUCK_FIELDS if f.name not in _OF_A_SITE), _CAPACITY_UNITS)
FIELDS_OF = {
    "customers": (*SITE_FIELDS, *_ONLY_OF_TRUCKS),
    "depots": _CHARGER_FIELDS,
    "chargers": _CHARGER_FIELDS,
    "fleet": (*FLEET_FIELDS, _CAPACITY_UNITS),
    "products": PRODUCT_FIELDS,
}

# Fields that go together, by name.
OF_TRUCKS = {field.name for field in _ONLY_OF_TRUCKS}
PLACE = ("lat", "lon", "x", "y", "place")
ADDRESS = ("address", "street", "house_number", "postcode", "city", "country")
AMOUNTS = ("demand", "pickup", "demand_units", "pickup_units")
TIMES = ("earliest", "window_start", "window_end", "latest")  # in the order that they must run

PICKUP_WORDS = _PICKUP
# Beside a preferred window, these headings mean the acceptable one.
OUTER_WORDS = {"earliest": _EARLIEST, "latest": _LATEST}
