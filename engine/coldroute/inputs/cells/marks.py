"""Words that mark a row: yes or no, its kind, its priority, and whether it was cancelled."""

from coldroute.inputs.cells.words import Cell, key_of, keys_of, meanings, text_of

_FLAGS = meanings(
    yes="1, true, yes, y, x, ja, j, wahr, oui, o, vrai, sí, s, verdadero, sim, vero, waar, 是",
    no="0, false, no, n, nein, falsch, non, faux, falso, não, nee, onwaar, none, 否",
)
ROW_KINDS = meanings(
    customer="customer, client, delivery, deliver, del, stop, order, drop, drop-off, kunde,"
    "lieferung, zustellung, livraison, cliente, entrega, consegna, klant, levering, lossen, 客户,"
    "客户点, 门店, 送货",
    pickup="pickup, pu, collection, collect, return, abholung, retoure, collecte, enlèvement,"
    "recogida, coleta, recolha, ritiro, ophalen, retour, 取货",
    depot="depot, depots, depósito, 配送中心, 车场",
    store="warehouse, hub, base, dc, distribution centre, distribution center, lager, entrepôt,"
    "almacén, armazém, magazzino, magazijn, 仓库",
    charger="charger, charging station, charging point, ev charger, ladestation, ladesäule, borne,"
    "borne de recharge, cargador, punto de recarga, laadpaal, laadpunt, 充电站, 充电桩",
    station="station",
    truck="vehicle, truck, van, fleet, fahrzeug, lkw, véhicule, camion, vehículo, voertuig, 车辆",
    letter="d, p, c, f",  # what a letter stands for depends on the others in its column
)
CANCELLED = keys_of(
    "cancelled, canceled, cancel, void, deleted, storniert, storno, annulé, annulée, cancelado,"
    "cancelada, anulado, annullato, geannuleerd, 已取消, 取消, ακυρωμένη, ακυρώθηκε"
)
USUAL_PRIORITY = 2.0
_PRIORITIES = meanings(**{
    "1": "low, l, lowest, economy, niedrig, gering, basse, faible, baja, baixa, bassa, laag, 低",
    "2": "medium, m, med, normal, standard, regular, mittel, moyenne, normale, media, normaal,"
    "gemiddeld, 中, 普通",
    "3": "high, h, important, express, expedited, rush, premium, hoch, haute, élevée, alta, hoog,"
    "高",
    "4": "critical, c, urgent, highest, very high, top, vip, kritisch, dringend, urgente, critique,"
    "emergency, crítica, spoed, 紧急",
})  # fmt: skip


def parse_flag(cell: Cell) -> bool | None:
    """None for a cell that says neither yes nor no."""
    text = text_of(cell)
    word = "yes" if text in ("✓", "✔", "☑") else _FLAGS.get(key_of(text))
    return None if word is None else word == "yes"


def priority_named(cell: Cell) -> float | None:
    """From 1 for low to 4 for critical."""
    words = (text_of(cell), *text_of(cell).replace("-", " ").split())
    return next((float(_PRIORITIES[key]) for key in map(key_of, words) if key in _PRIORITIES), None)
