"""An invented valley as an extract, and a stand-in for a Nominatim server.

Oberau and Unterau have boundaries, and each a Hauptstrasse 5. Weiler is a village in Unterau.
"""

import json
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit
from xml.sax.saxutils import quoteattr

DEPOT = (47.02, 9.02)
TOWNS = {"Oberau": (47.01, 9.01), "Unterau": (47.05, 9.01), "Weiler": (47.07, 9.03)}
# Street, number, and the town and postcode where the map states them.
HOUSES = {
    ("Hauptstrasse", "5", "Oberau", "9001"): (47.011, 9.011),
    ("Hauptstrasse", "9", "", ""): (47.013, 9.011),
    ("Hauptstrasse", "5", "Unterau", "9002"): (47.051, 9.011),
    ("Sankt Jörgsgasse", "12a", "Oberau", "9001"): (47.015, 9.02),
    ("Im Mühleholz", "3", "", ""): (47.055, 9.015),
    ("Bergweg", "1", "", ""): (47.071, 9.031),
}
LANE = (47.005, 9.005)  # Feldweg, in Oberau, which has no house


def write_extract(path):
    nodes, ways = [], []

    def tags(**given):
        pairs = ((name.replace("addr_", "addr:"), text) for name, text in given.items() if text)
        return "".join(f"<tag k='{name}' v={quoteattr(text)}/>" for name, text in pairs)

    def node(lat, lon, said=""):
        nodes.append(f"<node id='{len(nodes) + 1}' lat='{lat}' lon='{lon}'>{said}</node>")
        return len(nodes)

    def way(points, said="", closed=True):
        ids = [node(*point) for point in points]
        references = "".join(f"<nd ref='{id_}'/>" for id_ in ids + ids[:closed])
        ways.append(f"<way id='{len(ways) + 1}'>{references}{said}</way>")
        return len(ways)

    def square(lat, lon, half):
        return [(lat + half * n, lon + half * e) for n, e in ((-1, -1), (-1, 1), (1, 1), (1, -1))]

    for name, point in TOWNS.items():
        node(*point, tags(place="village", name=name))
    for (street, number, town, code), point in HOUSES.items():
        said = tags(addr_street=street, addr_housenumber=number, addr_city=town, addr_postcode=code)
        way(square(*point, 0.0001), said + tags(building="yes"))
    way([(47.004, 9.005), LANE, (47.006, 9.005)], tags(highway="service", name="Feldweg"), False)
    relations = [
        f"<relation id='{id_}'><member type='way' role='outer' ref='{id_}'/>"
        f"{tags(type='boundary', boundary='administrative', admin_level='8', name=name)}</relation>"
        for name, lat in (("Oberau", 47.0), ("Unterau", 47.06))
        if (id_ := way(square(lat, 9.01, 0.03)))
    ]
    path.write_text(f"<osm version='0.6'>{''.join(nodes + ways + relations)}</osm>", "utf-8")
    return path


def hit(lat, lon, rank=30, **address):
    """As Nominatim 5.3 answers in the format jsonv2."""
    name = ", ".join(address.values())
    return {
        "lat": str(lat), "lon": str(lon), "place_rank": rank, "display_name": name,
        "address": address,
    }  # fmt: skip


@contextmanager
def nominatim(answer):
    """Gives the address and the list of (time, query) asked. `answer` gives hits or a status."""
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            query = dict(parse_qsl(urlsplit(self.path).query))
            asked.append((time.monotonic(), query))
            mixed = "q" in query and query.keys() & {"street", "city", "postalcode"}
            found = 400 if mixed or urlsplit(self.path).path != "/search" else answer(query)
            self.send_response(found if isinstance(found, int) else 200)
            self.end_headers()
            self.wfile.write(json.dumps(found).encode())

        def log_message(self, *_):
            pass

    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    try:
        yield f"http://127.0.0.1:{server.server_port}", asked
    finally:
        server.shutdown()
        server.server_close()
