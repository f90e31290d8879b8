"""The words that stand around a field's own words in a heading, and what each does to it."""

import re
import unicodedata
from collections.abc import Container, Iterable
from functools import lru_cache

from coldroute.inputs.cells.words import key_of, keys_of, meanings

# In the middle of a heading these only join others. At an end, some mean "from" or "to".
_JOINING = keys_of("of, the, in, for, de, da, do, di, del, du, des, la, le, d, der, van, het, en")

NEUTRAL = keys_of(
    "customer, cust, client, consignee, receiver, recipient, account, ship, shipping, shipment,"
    "consignment, delivery, deliver, deliv, drop, dropoff, off, destination, dest, order, ordered,"
    "stop, visit, location, loc, site, store, shop, outlet, point, address, geo, gps, total, tot,"
    "sum, gross, net, planned, requested, required, estimated, est, current, today, todays, s,"
    "goods, cargo, load, freight, package, parcel, line, optional, 1, first, primary, party, grs,"
    "kunde, kunden, empfänger, liefer, lieferung, anlieferung, auftrag, auftrags, sendung, gesamt,"
    "brutto, netto, ware, livraison, livrer, commande, destinataire, brut, colis, marchandise,"
    "cliente, entrega, pedido, destino, destinatario, bruto, neto, líquido, mercancía, mercadoria,"
    "consegna, ordine, totale, lordo, merce, klant, lever, levering, aflever, bezorg, totaal,"
    "客户, 门店, 订单, 收货, 收货人, 配送, 送货, 送达, 总, 货物, 合计, dostawy, klienta, leverans,"
    "del, dlv, req, anl, παράδοσης, πελάτη, συνολικό, μικτό"
)
NEUTRAL_ON_SHEET = {
    "fleet": keys_of("vehicle, truck, van, fahrzeug, lkw, véhicule, vehículo, veículo, voertuig"),
    "depots": keys_of("depot, warehouse, hub, dc, lager, entrepôt, depósito, almacén"),
    "chargers": keys_of("charger, station"),
}
ABOUT_TIME = keys_of(
    "time, times, date, datetime, timestamp, hour, hours, hh, mm, hhmm, local, utc, at, arrive,"
    "arrival, service, zeit, uhr, uhrzeit, heure, hora, ora, tijd, 时间, h"
)
ORDERING = keys_of("order, ordered, auftrag, commande, pedido, ordine, 订单")
# Beside a figure, "to" says where the goods go.
TOWARDS = keys_of("to, nach, naar")
PER_ITEM = keys_of("unit, each, einzel, unitaire, unitario")
NET = keys_of("net, netto, neto, líquido, 净重")
NUMBERING = keys_of("id, no, nr, n, num, number, code, ref, nummer, número, código, 编号, 号")
COUNTING = keys_of(
    "no, nr, n, num, nb, number, count, qty, quantity, amount, demand, units, spaces, places,"
    "positions, equivalent, equivalents, anzahl, menge, nombre, quantité, número, cantidad,"
    "quantidade, qtd, qtde, quantità, aantal, 数, 数量"
)
CAPACITY = keys_of(
    "capacity, cap, max, maximum, payload, kapazität, capacité, capacidad, capacidade, capacità,"
    "capaciteit, 容量"
)
MONEY = keys_of(
    "eur, euro, euros, usd, gbp, chf, cny, rmb, brl, sek, nok, dkk, pln, czk, inr, cad, aud, mxn,"
    "price, cost, costs, value, revenue, sales, vat, tax, fee, paid, invoiced, preis, wert,"
    "betrag, kosten, umsatz, prix, valeur, montant, coût, precio, valor, importe, coste, preço,"
    "prezzo, valore, importo, prijs, bedrag, waarde, 元, 金额, 价格, αξία, ποσό"
)
# These make a column about something other than what is to be planned.
ASIDE = keys_of(
    "bill, billing, payer, contact, phone, tel, mobile, email, fax, created, creation, entered,"
    "placed, updated, modified, changed, printed, expiry, expiration, best, birth, last, previous,"
    "result, actual, average, avg, tare, volumetric, chargeable, dimensional, co2, per, pro, rate,"
    "percent, pct, distance, travel, driving, drive, waiting, lead, height, width, length, error,"
    "accuracy, payment, erstellt, angelegt, rechnung, mhd, facturation, création, creación"
)
ORIGIN = keys_of(
    "pickup, pick, up, collection, origin, orig, source, src, from, start, sender, shipper,"
    "supplier, restaurant, depot, warehouse, hub, dc, plant, absender, abhol, lager, origine,"
    "origen, origem, recogida, coleta, 起点, 发货, 取货, 仓库"
)
BASE = keys_of("depot, warehouse, hub, dc, plant, lager, 仓库")
LATER = meanings(**{"2": "2, second, 2nd, pm, afternoon, nachmittag, tarde", "3": "3, third, 3rd"})
EARLIER = keys_of("am, morning, vormittag, matin, mañana")
MEASURES = meanings(**{
    "roll cages": "cage, cages, rollcage, rollcages, rollcontainer, rollcontainers, rolcontainer,"
    "rolcontainers, rolls, rolli, rollis, rollbehälter, rollwagen, rolly, trolley, trolleys,"
    "rc, jaulas, gaiolas, 笼车",
    "pallets": "pallet, pallets, plt, plts, pal, skids, europallets, epal, palette, palettes,"
    "paletten, europaletten, stellplätze, palet, palets, palés, palete, paletes, bancali, pedane,"
    "palletplaatsen, 托盘, 托数, παλέτες",
    "m3": "m3, cbm, volume, vol, cube, cubic, volumen, cubagem, inhoud, kubik, 体积, 立方, 容积,"
    "volum, όγκος",
    "cases": "case, cases, boxes, box, cartons, crates, totes, trays, colli, kisten, kartons,"
    "cs, colis,"
    "caisses, cajas, bultos, caixas, volumes, casse, cartoni, dozen, kratten, 箱数, 箱, κιβώτια",
    "freezer places": "freezerplaces, freezerspaces",
    "loading metres": "ldm, lademeter, laadmeters, loadingmetres, loadingmeters",
})  # fmt: skip
AROUND = frozenset().union(
    NEUTRAL, ABOUT_TIME, NUMBERING, COUNTING, CAPACITY, MONEY, ASIDE, ORIGIN, LATER, MEASURES
)

_SHORTEST_PART = 3
_SHORT_PARTS = ("id", "nr", "no", "kg", "wt", "x", "y")
_SHORTEST_ENDING = 6
_LONGEST_WORD = 40


@lru_cache(maxsize=4096)
def words_in(text: str) -> list[str]:
    """The keys of a heading's words, whether spaces, marks or capitals divide them."""
    text = unicodedata.normalize("NFKC", text)
    text = re.sub(r"[€$£¥₹]", " eur ", text).replace("%", " percent ")
    text = re.sub(r"#(?! ?\d)", " no ", text)
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|(?<=[a-z]{2})(?=[A-Z])", " ", text)
    spaced = re.sub(r"(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", spaced).casefold()
    found = re.findall(r"(?:m|ft|co)[23](?!\d)|[a-zà-ž]+|\d+|[^\W\d_a-zà-ž]+", spaced)
    return list(filter(None, map(key_of, found)))


def spelt_out(text: str, known: Iterable[str]) -> str:
    """Each word that a point cuts short, as in Stellpl., as the shortest that starts so."""

    def whole(found: re.Match[str]) -> str:
        start = key_of(found[1])
        longer = sorted(word for word in known if word.startswith(start))
        return f"{min(longer, key=len)} " if longer and start not in longer else found[0]

    return re.sub(r"([^\W\d_]{3,})\.(?!\w)", whole, text)


def without_joining(words: list[str]) -> list[str]:
    return [w for n, w in enumerate(words) if w not in _JOINING or n in (0, len(words) - 1)]


def parts_of(word: str, known: Container[str]) -> list[str]:
    """A compound such as Bruttogewicht, CUSTLAT or 订单总重量 as its known words."""
    if word in known or len(word) > _LONGEST_WORD:
        return [word]
    if word >= "\u2e80":
        return _chinese_parts(word, known)
    splits: dict[int, list[str]] = {0: []}
    for end in range(1, len(word) + 1):
        for start in list(splits):
            part = word[start:end]
            if part in known and (len(part) >= _SHORTEST_PART or part in _SHORT_PARTS):
                splits.setdefault(end, [*splits[start], part])
            elif part == "s" and start:  # German and Dutch join with an s
                splits.setdefault(end, splits[start])
    cuts = range(_SHORTEST_PART, len(word) - _SHORTEST_ENDING + 1)
    endings = ([word[:cut], word[cut:]] for cut in cuts if word[cut:] in known)
    return splits.get(len(word)) or next(endings, [word])


def _chinese_parts(text: str, known: Container[str]) -> list[str]:
    """The longest known word at each point; what lies between them stays together."""
    parts, rest, at = [], "", 0
    while at < len(text):
        end = next((end for end in range(len(text), at, -1) if text[at:end] in known), None)
        if end:
            parts += [rest, text[at:end]]
        rest, at = ("", end) if end else (rest + text[at], at + 1)
    return list(filter(None, [*parts, rest]))
