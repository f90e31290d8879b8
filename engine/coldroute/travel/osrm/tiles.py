"""Road tables of any size, fetched as tiles that a server accepts and cached on disk."""

import re
from collections.abc import Sequence
from contextlib import closing
from itertools import product

import numpy as np

from coldroute.model.sites import Point
from coldroute.travel import cache
from coldroute.travel.osrm.client import OsrmClient, RoadServerError, RoadTable
from coldroute.travel.progress import OnProgress

TILE_SIDE = 100  # OSRM's default limit; it also keeps an address under 8 KB
SLOW_TILE_SIDE = 25
_PROBED_SITES = 5
_TILES_PER_WRITE = 32
_DOING = "Measuring the roads between sites"


class NoRoadNearby(RoadServerError):
    """A server that limits its search radius found no road near this point."""

    def __init__(self, message: str, point: Point) -> None:
        super().__init__(message)
        self.point = point


def fetch_table(
    client: OsrmClient,
    source_key: str,
    origins: Sequence[Point],
    ends: Sequence[Point],
    anchor: Point,
    on_progress: OnProgress,
) -> RoadTable:
    """The roads from every origin to every end; the tiles shrink until the server takes them."""
    tiling, side = _Tiling(client, origins, ends, anchor), TILE_SIDE
    while True:
        try:
            return tiling.fetch(source_key, side, on_progress)
        except RoadServerError as error:
            largest = min(side, max(len(origins), len(ends)))
            if error.code == "TooBig" and largest > 1:
                side = largest // 2
            elif error.code == "TooSlow" and tiling.answered and largest > SLOW_TILE_SIDE:
                side = SLOW_TILE_SIDE
            else:
                raise


class _Tiling:
    def __init__(
        self, client: OsrmClient, origins: Sequence[Point], ends: Sequence[Point], anchor: Point
    ) -> None:
        self.client, self.origins, self.ends, self.anchor = client, origins, ends, anchor
        self.answered = False

    def fetch(self, source_key: str, side: int, on_progress: OnProgress) -> RoadTable:
        shape = len(self.origins), len(self.ends)
        whole = RoadTable(np.empty(shape), np.empty(shape), np.empty((shape[0], 2)))
        probed = self._probe(side, on_progress)
        self.answered = True
        version = cache.digest(source_key, self.client.options, self.anchor, probed)
        tiles = list(product(*([slice(n, n + side) for n in range(0, m, side)] for m in shape)))

        def get(tile: tuple[slice, ...]) -> tuple[RoadTable, dict[str, bytes]]:
            origins, ends = self.origins[tile[0]], self.ends[tile[1]]
            key = cache.digest(version, origins, ends)
            if kept := cache.recall([key]):
                block = np.frombuffer(kept[key]).reshape(len(origins), -1)
                return RoadTable(*np.hsplit(block, [len(ends), 2 * len(ends)])), {}
            table = self._ask(origins, ends)
            return table, {key: np.hstack(table).tobytes()}

        unsaved: dict[str, bytes] = {}
        answers = self.client.each(get, tiles, lambda share: on_progress(_DOING, share))
        try:
            with closing(answers):
                for (rows, columns), (table, fresh) in answers:
                    whole.metres[rows, columns] = table.metres
                    whole.seconds[rows, columns] = table.seconds
                    whole.snapped[rows] = table.snapped
                    unsaved |= fresh
                    if len(unsaved) >= _TILES_PER_WRITE:
                        cache.keep(unsaved)
                        unsaved = {}
        finally:
            cache.keep(unsaved)  # a second try carries on from here
        return whole

    def _probe(self, side: int, on_progress: OnProgress) -> bytes:
        """A few live figures for the cache key, so that another map at one address is noticed."""
        count = min(side, _PROBED_SITES)
        few = [points[:: -(-len(points) // count)] for points in (self.origins, self.ends)]
        [(_, table)] = self.client.each(
            lambda pair: self._ask(*pair), [few], lambda _: on_progress(_DOING, 0.0)
        )
        return np.hstack(table).tobytes()

    def _ask(self, origins: Sequence[Point], ends: Sequence[Point]) -> RoadTable:
        try:
            return self.client.table(origins, ends, self.anchor)
        except RoadServerError as error:
            points = list(dict.fromkeys([*origins, *ends, self.anchor]))
            named = re.search(r"coordinate (\d+)", str(error))
            if error.code == "NoSegment" and named and int(named[1]) < len(points):
                raise NoRoadNearby(str(error), points[int(named[1])]) from None
            raise
