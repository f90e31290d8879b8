"""The sample days that ship with ColdRoute."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

from coldroute.inputs.loading import load_period, load_scenario
from coldroute.model.errors import InputError
from coldroute.model.period import Period
from coldroute.model.scenario import Scenario

_INSTALLED = Path(__file__).parents[1] / "_app" / "sample_data"
FOLDER = _INSTALLED if _INSTALLED.is_dir() else Path(__file__).parents[3] / "sample_data"


@dataclass(frozen=True)
class Sample:
    key: str
    title: str
    description: str
    file_name: str
    date: str | None = None  # the day on show, where the file has several
    for_analysts: bool = False  # offered beside the account of the search, not with the others

    @property
    def path(self) -> Path:
        return FOLDER / self.file_name


WHOLESALER = Sample(
    "wholesaler",
    "Wholesaler's week",
    "Six days of order lines round Ghent: roll cages, second trips, drivers' breaks, lunch "
    "closings and an invented zero-emission zone, with the plan that is driven today.",
    "wholesaler.xlsx",
    "2027-03-04",
)
SAMPLES = (
    Sample(
        "town",
        "Small town",
        "36 shops and kitchens in and around Bamberg, with the plan that is driven today.",
        "town.xlsx",
    ),
    WHOLESALER,
    Sample(
        "city",
        "City, 100 customers",
        "A plain list of 100 orders in Milan and a depot; the fleet is the default one.",
        "city.csv",
    ),
    Sample(
        "region",
        "Region with two depots",
        "60 customers across central France, far enough apart that electric trucks must charge.",
        "region.xlsx",
    ),
    Sample(
        "clustered",
        "Clusters, with the paper's trucks",
        "80 customers in clusters around Shijiazhuang, with the trucks and prices of Guan et al.",
        "clustered.xlsx",
        for_analysts=True,
    ),
)
DEFAULT_SAMPLE = "town"


@cache
def load_sample(key: str = DEFAULT_SAMPLE) -> Scenario:
    """The sample with this key, read as any user's file is."""
    for sample in SAMPLES:
        if sample.key == key and sample.date:
            return load_sample_week().day(sample.date).scenario
        if sample.key == key:
            return load_scenario(sample.path).replace(name=sample.title)
    keys = ", ".join(sample.key for sample in SAMPLES)
    raise InputError(f"There is no sample called {key}. Choose one of: {keys}.")


@cache
def load_sample_week() -> Period:
    """All six days of the wholesaler."""
    return load_period(WHOLESALER.path)
