"""A loopback server that speaks OSRM's protocol, and can be told to misbehave."""

import json
import socket
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote, urlsplit


def metres(origin, end):
    """North-south and then east-west; going north is a tenth longer, so direction matters."""
    north = end[0] - origin[0]
    return round(1e5 * (abs(north) * (1.1 if north > 0 else 1) + abs(end[1] - origin[1])), 1)


class MockOsrm:
    """Drives at 36 km/h. `fault(request)` may answer in its place, or change `request.answer`."""

    def __init__(self):
        self.requests, self.fault, self.stopping = [], None, threading.Event()
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), _Request)
        self._server.mock, self._holder = self, None
        self._server.handle_error = lambda *_: None  # clients hang up on purpose
        self.name = f"127.0.0.1:{self._server.server_port}"
        self.url = f"http://{self.name}"
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()

    def go_down(self):
        """Refuse connections. The port stays taken, lest another test's server answer on it."""
        self.stop()
        if sys.platform != "darwin":  # where such a port keeps a caller waiting instead
            self._holder = socket.socket()
            self._holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            self._holder.bind(self._server.server_address)

    def stop(self):
        self.stopping.set()
        self._server.shutdown()
        self._server.server_close()
        if self._holder:
            self._holder.close()

    def cells(self):
        return sum(r.cells for r in self.requests)


class _Request(BaseHTTPRequestHandler):
    def do_GET(self):
        url = urlsplit(self.path)
        *_, self.service, _, _, places = unquote(url.path).split("/")
        self.points = [tuple(map(float, p.split(",")))[::-1] for p in places.split(";")]
        self.options = dict(pair.split("=") for pair in unquote(url.query).split("&"))
        self.cells, self.replied = 0, False
        self.answer = {"code": "Ok"} | (self._table() if self.service == "table" else self._route())
        mock = self.server.mock
        mock.requests.append(self)
        if mock.fault:
            mock.fault(self)
        if not self.replied:
            self.reply(200, self.answer)

    def reply(self, status, body, headers=()):
        content = body if isinstance(body, bytes) else json.dumps(body).encode()
        self.replied = True
        self.send_response(status)
        for name, value in ({"Content-Length": len(content)} | dict(headers)).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)

    def _table(self):
        origins, ends = (
            [self.points[int(n)] for n in self.options[side].split(";")]
            for side in ("sources", "destinations")
        )
        self.cells = len(origins) * len(ends)
        distances = [[metres(a, b) for b in ends] for a in origins]
        return {
            "distances": distances,
            "durations": [[m / 10 for m in row] for row in distances],
            "sources": [{"location": p[::-1], "distance": 0} for p in origins],
        }

    def _route(self):
        origin, end = self.points
        corners = [origin[::-1], (origin[1], end[0]), end[::-1]]
        return {"routes": [{"geometry": {"type": "LineString", "coordinates": corners}}]}

    def log_message(self, *_):
        pass
