"""Finding a table of site pairs in a sheet: a square with ids, or from-to rows."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from coldroute.inputs.cells.numbers import decimal_mark, parse_number
from coldroute.inputs.cells.times import parse_duration_min
from coldroute.inputs.cells.words import text_of
from coldroute.model.errors import InputError
from coldroute.model.record import LARGEST_FIGURE
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Customer, Site
from coldroute.travel.notes import name_site, name_sites

Rows = Sequence[Sequence[Any]]

_HEADER_WITHIN_ROWS = 20
_ID_WORDS = r"( (id|site|node|location|stop|code|no|nr))*"
_FROM = re.compile(rf"(from|origin|source|start|von|de|desde|origen|van|起点){_ID_WORDS}")
_TO = re.compile(rf"(to|destination|dest|target|end|nach|à|a|vers|destino|naar|终点){_ID_WORDS}")
_NO_ROAD = {"", "-", "–", "—", "x", "∞", "inf", "infinity"}
_NO_ROAD |= {"null", "none", "nan", "na", "n/a", "no road"}
_CELLS_SAMPLED = 20_000


@dataclass(frozen=True)
class Figures:
    """A matrix in the scenario's order, infinite for no road."""

    values: NDArray[np.float64]
    clock: bool  # given as h:mm:ss, and so already in minutes
    mirrored: bool


class SiteLabels:
    """The labels that may stand for each site in a table."""

    def __init__(self, scenario: Scenario) -> None:
        self.sites = scenario.sites
        self.known = {label for site in self.sites for label in self._options(site)}

    def positions(self, labels: Sequence[str], where: str) -> list[int]:
        """Each site's position among the labels. One that is absent may share its address."""
        position: dict[str, int] = {}
        for n, label in enumerate(labels):
            if label in self.known and position.setdefault(label, n) != n:
                raise InputError(f"{label} is twice among the {where}. Keep one.")
        users: dict[str, Site] = {}
        found: list[int | None] = []
        for site in self.sites:
            match = next((option for option in self._options(site) if option in position), None)
            if match and (other := users.setdefault(match, site)).point != site.point:
                raise InputError(
                    f"{match} could be {name_site(other)} or {name_site(site)}. Write "
                    f"{self.qualified(other)} and {self.qualified(site)} among the {where}."
                )
            found.append(position[match] if match else None)
        by_place = {s.point: n for s, n in zip(self.sites, found, strict=True) if n is not None}
        if missing := [site for site in self.sites if site.point not in by_place]:
            raise InputError(
                f"The {where} lack {name_sites(missing)}. Add every depot, charger and customer, "
                "with its id exactly as in your customer file (007 is not 7)."
            )
        return [
            by_place[site.point] if n is None else n
            for site, n in zip(self.sites, found, strict=True)
        ]

    @staticmethod
    def qualified(site: Site) -> str:
        """A label that tells a customer from a depot or charger with the same id."""
        return f"{'customer' if isinstance(site, Customer) else 'depot'}:{site.id}"

    def _options(self, site: Site) -> tuple[str, ...]:
        return text_of(self.qualified(site)), text_of(site.id), text_of(site.label)


@dataclass(frozen=True)
class PairTable:
    """One figure per pair of sites, not yet read. `headings` run from the nearest outwards."""

    where: str
    headings: tuple[str, ...]
    rows: Rows
    header: int
    labels: SiteLabels
    columns: tuple[int, int, int] | None = None  # from, to and figure; None for a square

    def read(self) -> Figures:
        reader = _CellReader(self)
        if self.columns is None:
            values = self._square(reader)
        else:
            values = self._listed(reader, *self.columns)
        np.fill_diagonal(values, np.nan)
        blank = np.isnan(values)
        # Only a table that never gives both directions can be meant as the same both ways.
        mirrored = bool(not blank.all() and (blank | blank.T)[self._apart()].all())
        if mirrored:
            values = np.where(blank, values.T, values)
        values[np.isnan(values) & ~self._apart()] = 0
        if self.columns is not None:
            self._require_every_pair(np.isnan(values))
        values[np.isnan(values)] = np.inf
        return Figures(values, reader.in_clock_form(), mirrored)

    def _apart(self) -> NDArray[np.bool_]:
        points = np.array([site.point for site in self.labels.sites])
        return np.asarray((points[:, None] != points).any(axis=2))

    def _square(self, reader: "_CellReader") -> NDArray[np.float64]:
        body = self.rows[self.header + 1 :]
        starts = (next((n for n, cell in enumerate(row) if cell != ""), None) for row in body)
        first = min((start for start in starts if start is not None), default=0)
        down = [text_of(_cell(row, first)) for row in body]
        across = [text_of(cell) for cell in self.rows[self.header][first:]]
        # Some programs leave out the corner cell, so that the header is one cell short.
        cornerless = across and across[0] in down and across[0] in self.labels.known
        if not cornerless or across[0] in across[1:]:
            across = across[1:]
        rows = self.labels.positions(down, f"rows of {self.where}")
        columns = self.labels.positions(across, f"columns of {self.where}")
        values = np.empty((len(rows), len(rows)))
        for site, row in enumerate(rows):
            values[site] = [reader.figure(self.header + 1 + row, first + 1 + n) for n in columns]
        return values

    def _listed(
        self, reader: "_CellReader", origin: int, end: int, figure: int
    ) -> NDArray[np.float64]:
        pairs = [
            (n, text_of(_cell(row, origin)), text_of(_cell(row, end)))
            for n, row in enumerate(self.rows[self.header + 1 :], self.header + 1)
        ]
        used = sorted({label for _, *both in pairs for label in both} & self.labels.known)
        order = self.labels.positions(used, f"ids in {self.where}")
        number = {label: n for n, label in enumerate(used)}
        values = np.full((len(used), len(used)), np.nan)
        for row, a, b in pairs:
            if a in number and b in number:
                value = reader.figure(row, figure)
                value = math.inf if math.isnan(value) else value
                earlier = values[number[a], number[b]]
                if not math.isnan(earlier) and earlier != value:
                    raise InputError(
                        f"Row {row + 1} of {self.where} gives a second figure from {a} to {b}. "
                        "Keep one."
                    )
                values[number[a], number[b]] = value
        return values[np.ix_(order, order)]

    def _require_every_pair(self, absent: NDArray[np.bool_]) -> None:
        if count := int(absent.sum()):
            origin, end = (self.labels.sites[n] for n in divmod(absent.argmax(), len(absent)))
            more = f", nor for {count - 1:,} more pairs" if count > 1 else ""
            raise InputError(
                f"{self.where} has no row from {name_site(origin)} to {name_site(end)}{more}. "
                "Give every pair; leave the figure blank where there is no road."
            )


class _CellReader:
    """Reads the cells of one table, and notes whether they were numbers or clock times."""

    def __init__(self, table: PairTable) -> None:
        self.table = table
        body = table.rows[table.header + 1 :]
        if table.columns is None:
            sample = [cell for row in body[:200] for cell in row[1:]]
        else:
            sample = [_cell(row, table.columns[2]) for row in body]
        self.decimal = decimal_mark(sample[:_CELLS_SAMPLED]) or "."
        self.saw_clock = self.saw_number = False

    def figure(self, row: int, column: int) -> float:
        """NaN for a blank, and infinity for a mark that means no road."""
        cell = _cell(self.table.rows[row], column)
        # Nearly all of a table's million cells are plain, and the general reader is slow.
        if isinstance(cell, str) and cell.replace(self.decimal, "", 1).isdecimal():
            cell = float(cell.replace(",", "."))
        if type(cell) is float and 0 <= cell <= LARGEST_FIGURE:
            self.saw_number |= cell != 0
            return cell
        if isinstance(cell, str) and cell.strip().lower() in _NO_ROAD:
            return math.inf if cell.strip() else math.nan
        value = parse_duration_min(cell)
        self.saw_clock |= value is not None
        try:
            if value is None:
                value = parse_number(cell, self.decimal)
                self.saw_number |= value != 0
        except ValueError:
            value = math.nan
        if not 0 <= value <= LARGEST_FIGURE:
            raise InputError(
                f"Row {row + 1}, column {column + 1} of {self.table.where} holds "
                f"{text_of(cell)[:40]}. Give a number from 0 up, or a blank for no road."
            )
        return value

    def in_clock_form(self) -> bool:
        if self.saw_clock and self.saw_number:
            raise InputError(f"{self.table.where} mixes h:mm times with numbers. Use one form.")
        return self.saw_clock


def find_tables(rows: Rows, where: str, labels: SiteLabels) -> Iterator[PairTable]:
    """A sheet's square, or each column of figures beside its from and to columns."""
    titles: list[str] = []
    for header, row in enumerate(rows[:_HEADER_WITHIN_ROWS]):
        texts = [text_of(cell) for cell in row]
        words = [plain_words(text) for text in texts]
        origin = next((n for n, text in enumerate(words) if _FROM.fullmatch(text)), None)
        end = next((n for n, text in enumerate(words) if _TO.fullmatch(text)), None)
        filled = [text for text in texts if text]
        ids = sum(text in labels.known for text in filled)
        # A square's corner may say "From", and a site may be called A.
        if origin is not None and end is not None and (ids < 2 or texts[end] not in labels.known):
            for n, text in enumerate(texts):
                if text and n not in (origin, end):
                    yield PairTable(where, (text, *titles), rows, header, labels, (origin, end, n))
            return
        if len(filled) > 1 and 2 * ids >= min(len(filled), len(labels.sites)):
            corner = [text for text in filled[:1] if text not in labels.known]
            yield PairTable(where, (*corner, *titles), rows, header, labels)
            return
        titles.insert(0, " ".join(filled))


def plain_words(text: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold()
    return " ".join(re.findall(r"[^\W_]+", spaced))


def _cell(row: Sequence[Any], column: int) -> Any:
    return row[column] if column < len(row) else ""
