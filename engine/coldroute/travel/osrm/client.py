"""A client for the table and route services of OSRM's HTTP API, version 1.

OSRM takes longitude first and answers in metres and seconds. Points here are (lat, lon).
"""

import re
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Annotated, Any, NamedTuple, Self, TypeVar

import httpx
import numpy as np
import pydantic_core
from numpy.typing import NDArray
from pydantic import BaseModel, Field, NonNegativeInt, ValidationError

from coldroute.model.errors import ColdRouteError, InputError
from coldroute.model.sites import Point
from coldroute.travel.osrm import transport

PAUSES_S = (0.3, 1.0)  # before each retry
LONGEST_PAUSE_S = 120.0
REQUESTS_AT_ONCE = 4
_APART_DEGREES = 0.005  # over 150 m, up to the Arctic Circle

_BUSY_STATUSES = (408, 429, 500, 502, 503, 504)
_REMEDIES = {
    "NotImplemented": "It cannot give distance tables. Ask whoever runs it for one that can.",
    "TooBig": "Ask whoever runs it to allow tables with more places.",
}
_SERVICE_PATH = re.compile(r"/(route|table|nearest|match|trip|tile)/v1(/|$)")

# Tables can be slightly negative between two points on one stretch of road.
_Cell = Annotated[float, Field(strict=True, ge=-1000, le=1e8)] | None
_Lon = Annotated[float, Field(strict=True, ge=-180, le=180)]
_Lat = Annotated[float, Field(strict=True, ge=-90, le=90)]
_Task = TypeVar("_Task")
_Answer = TypeVar("_Answer")
_Shape = TypeVar("_Shape", bound=BaseModel)


class RoadServerError(ColdRouteError):
    """A road server that is down, slow, or does not answer as OSRM does."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code  # OSRM's own name for a refusal, such as TooBig, or our TooSlow


class RoadTable(NamedTuple):
    """Metres and seconds, NaN for no road, and the road point (lat, lon) used for each origin."""

    metres: NDArray[np.float64]
    seconds: NDArray[np.float64]
    snapped: NDArray[np.float64]


class _Waypoint(BaseModel):
    location: tuple[_Lon, _Lat]


class _TableAnswer(BaseModel):
    durations: list[list[_Cell]]
    distances: list[list[_Cell]]
    sources: list[_Waypoint]
    fallback_speed_cells: list[tuple[NonNegativeInt, NonNegativeInt]] = []


class _Geometry(BaseModel):
    coordinates: list[tuple[_Lon, _Lat]] = Field(min_length=1)


class _Route(BaseModel):
    geometry: _Geometry


class _RouteAnswer(BaseModel):
    routes: list[_Route] = Field(min_length=1)


def parse_address(address: str) -> httpx.URL:
    """A server's base address, or an error that says what one looks like."""
    if (url := transport.http_url(address)) is None or _SERVICE_PATH.search(url.path):
        raise InputError(
            "The road server's address must start with http:// or https:// and end before "
            "/route or /table, like http://localhost:5000."
        )
    return url.copy_with(path=url.path.rstrip("/"), fragment=None)


def server_name(url: httpx.URL) -> str:
    """Host and port alone: the rest of an address may hold a password or a key."""
    return url.netloc.decode()


class OsrmClient:
    """Asks one server, and follows no redirect, so locations go nowhere but where was chosen."""

    def __init__(self, address: str, title: str = "") -> None:
        self._url = parse_address(address)
        self._title = title or f"The road server at {server_name(self._url)}"
        self._transport = transport.Transport(self._url)

    @property
    def options(self) -> bytes:
        """What the address adds to every request, such as ``exclude=ferry``."""
        return self._url.query

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._transport.close()

    def table(self, origins: Sequence[Point], ends: Sequence[Point], anchor: Point) -> RoadTable:
        """The fastest roads from each origin to each end.

        OSRM uses a small cut-off network only when every point of a request is on it. Sending
        the same `anchor` each time makes a site meet the same road in every tile.
        """
        number = {point: n for n, point in enumerate(dict.fromkeys([*origins, *ends, anchor]))}
        points = list(number) if len(number) > 1 else [anchor, anchor]  # OSRM wants two or more
        sources, destinations = (";".join(str(number[p]) for p in side) for side in (origins, ends))
        options = f"annotations=duration,distance&sources={sources}&destinations={destinations}"
        answer = self._ask("table", points, options, _TableAnswer)
        for rows in (answer.distances, answer.durations):
            if [len(row) for row in rows] != [len(ends)] * len(origins):
                raise self._nonsense("a table of the wrong size")
        if len(answer.sources) != len(origins):
            raise self._nonsense("the wrong number of sites")
        for row, column in answer.fallback_speed_cells:  # straight lines passed off as roads
            if row >= len(origins) or column >= len(ends):
                raise self._nonsense("unusable fallback_speed_cells")
            answer.distances[row][column] = answer.durations[row][column] = None
        table = RoadTable(
            np.maximum(np.array(answer.distances, dtype=np.float64), 0),
            np.maximum(np.array(answer.durations, dtype=np.float64), 0),
            np.array([waypoint.location[::-1] for waypoint in answer.sources]),
        )
        apart = np.ptp(table.snapped, axis=0).max() > _APART_DEGREES
        if apart and not (table.metres.any() and table.seconds.any()):
            raise self._nonsense("nothing but zeros for places that lie apart")
        return table

    def road(self, origin: Point, end: Point) -> list[Point] | None:
        """The fastest road's shape, or None if there is no road."""
        options = "overview=full&geometries=geojson"
        try:
            answer = self._ask("route", [origin, end], options, _RouteAnswer)
        except RoadServerError as error:
            if error.code in ("NoRoute", "NoSegment"):
                return None
            raise
        return [(lat, lon) for lon, lat in answer.routes[0].geometry.coordinates]

    def each(
        self,
        ask: Callable[[_Task], _Answer],
        tasks: Sequence[_Task],
        on_share: Callable[[float], None],
    ) -> Generator[tuple[_Task, _Answer], None, None]:
        """Run a few requests at a time, in order; the first failure cancels the rest."""
        pool = ThreadPoolExecutor(REQUESTS_AT_ONCE)
        try:
            futures = [pool.submit(ask, task) for task in tasks][::-1]
            for done, task in enumerate(tasks):
                future = futures.pop()  # so that each answer is freed once it is used
                while wait([future], timeout=0.2).not_done:
                    on_share(done / len(tasks))
                yield task, future.result()
                on_share((done + 1) / len(tasks))
        finally:
            pool.shutdown(wait=False, cancel_futures=True)

    def _ask(
        self, service: str, points: Sequence[Point], options: str, shape: type[_Shape]
    ) -> _Shape:
        places = ";".join(f"{lon:.6f},{lat:.6f}" for lat, lon in points)
        query = filter(None, (options.encode(), b"generate_hints=false", self.options))
        path = f"{self._url.path.rstrip('/')}/{service}/v1/driving/{places}"
        status, body = self._get(self._url.copy_with(path=path, query=b"&".join(query)))
        answer = self._accepted(status, body)
        try:
            return shape.model_validate(answer)
        except ValidationError as error:
            fault = error.errors()[0]
            missing = "no" if fault["type"] == "missing" else "unusable"
            raise self._nonsense(f"{missing} {fault['loc'][0]}") from None

    def _get(self, url: httpx.URL) -> tuple[int, bytes]:
        """One answer, tried again after the faults that may pass."""
        asked_s = 0.0
        for pause_s in (0.0, *PAUSES_S):
            after_s, asked_s, code = max(pause_s, asked_s), 0.0, ""
            try:
                response, body = self._transport.get(url, after_s)
                if response.status_code not in _BUSY_STATUSES:
                    return response.status_code, body
                cause = f"is busy or broken (HTTP {response.status_code})"
                asked_s = transport.retry_after_s(response)
            except (httpx.ConnectError, httpx.ConnectTimeout, httpx.ProxyError) as error:
                cause = f"cannot be reached ({error})"
            except httpx.TimeoutException:
                cause = f"is too slow: it gave no full answer in {transport.ANSWER_TIMEOUT_S:g} s"
                code = "TooSlow"
            except httpx.HTTPError:
                cause = "broke off its answer"
            except transport.AnswerTooLarge:
                raise self._nonsense("far more data than was asked for") from None
            if asked_s > LONGEST_PAUSE_S:
                raise RoadServerError(
                    f"{self._title} asks for no more requests for {asked_s / 60:,.0f} minutes. "
                    "Try again then: what it has answered is kept."
                )
        raise RoadServerError(
            f"{self._title} {cause}, after {len(PAUSES_S) + 1} tries. "
            "Check that it is running at that address, then try again.",
            code,
        )

    def _accepted(self, status: int, body: bytes) -> dict[str, Any]:
        """The fields of an answer whose code is Ok."""
        if status in (414, 431):
            raise RoadServerError(f"{self._title} refuses even short requests.", "TooBig")
        if status in (401, 403):
            raise RoadServerError(
                f"{self._title} denied access (HTTP {status}). Check its password or key."
            )
        if 300 <= status < 400:
            raise RoadServerError(
                f"{self._title} points to another address (HTTP {status}), and locations are "
                "sent only to the one chosen. Give the server's final address."
            )
        try:
            answer = pydantic_core.from_json(body, allow_inf_nan=False)
        except ValueError:
            answer = None
        if not isinstance(answer, dict) or "code" not in answer:
            raise self._nonsense(f"something else (HTTP {status})")
        if (code := str(answer["code"])[:40]) != "Ok":
            detail = " ".join(str(answer.get("message", "no reason given")).split())[:200]
            remedy = _REMEDIES.get(code, "Check its settings, and that its map covers your sites.")
            raise RoadServerError(
                f"{self._title} refused the request ({code}: {detail}). {remedy}", code
            )
        return answer

    def _nonsense(self, what: str) -> RoadServerError:
        return RoadServerError(
            f"{self._title} did not answer as OSRM does: it sent {what}. "
            "Check that the address is that of an OSRM server that gives distance tables."
        )
