"""What every algorithm works with: the problem, the threads, the budget and the archive."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from coldroute.search.front.archive import Archive
from coldroute.search.runtime.budget import Budget
from coldroute.search.runtime.thread_pool import (
    Floats,
    Outcome,
    SearchTask,
    Solution,
    ThreadPool,
    Weights,
)
from coldroute.search.runtime.tours import vehicles_of
from coldroute.search.settings import Progress, Settings, generation_size

_GENERATION_WORK = 75e6  # at 100 customers: about 0.1 s on two cores
_WORK_PER_S = 4e8  # on one core
_FEWEST_GENERATIONS = 12  # in a short time limit, or the search would end before it cooled
_LEAST_SHARE = 0.001  # of the weight, so that no objective is given away for nothing
_GRAIN = 3e-4  # of the front's range: a smaller gain is not worth archiving
_ARCHIVED_CALLS = 1_000_000
_USUAL_SPANS = np.array([0.3, 0.4, 0.7])  # of a first plan's cost, of full marks, of its CO2


class SearchContext:
    def __init__(
        self,
        pool: ThreadPool,
        settings: Settings,
        budget: Budget,
        report: Callable[[Progress], None],
    ) -> None:
        self.pool, self.settings, self.budget, self._report = pool, settings, budget, report
        self.problem = problem = pool.problem
        self.rng = np.random.default_rng(settings.seed)
        self.everyone = np.arange(problem.rules.first_customer, len(problem.sites), dtype=np.int32)
        self.served = self.everyone
        self.archive = Archive(max(150, min(1000, _ARCHIVED_CALLS // len(self.everyone))))
        self.spans: Floats = np.ones(3)
        self.steps = self.evaluations = 0

    @property
    def usual_work(self) -> float:
        """In a generation. Larger problems need more steps; a small one is soon solved."""
        return _GENERATION_WORK * generation_size(len(self.everyone))

    @property
    def generation_work(self) -> int:
        if self.settings.generations:
            return int(self.usual_work)
        return int(min(self.usual_work, self.whole_work / _FEWEST_GENERATIONS))

    @property
    def whole_work(self) -> float:
        """In the budget; for a time limit, a guess."""
        if self.settings.generations:
            return self.settings.generations * self.usual_work
        return self.budget.limit_s * self.pool.threads * _WORK_PER_S

    @property
    def sure_threads(self) -> int:
        """What to share work among. A count of generations gives the same plans on any number."""
        return 2 if self.settings.generations else self.pool.threads

    @property
    def served_share(self) -> float:
        return float(self.problem.sites["share"][self.served].sum())

    def seed(self) -> int:
        return int(self.rng.integers(2**62))

    def start_from(self, plan: Solution) -> None:
        """Serve this plan's customers from now on, and take a first scale from it."""
        self.served = np.sort(plan.tour["customer"])
        self.archive = Archive(self.archive.most)
        self.spans = _USUAL_SPANS * (plan.point[0] or 1.0, 1.0, plan.point[2] or 1.0)

    def weights(self, genes: Floats) -> Weights:
        """Weights in which the three genes count equally over the front, with score near cost."""
        shares = (genes + 1e-9) / (genes + 1e-9).sum() + _LEAST_SHARE
        cost, loss, co2 = (shares * self.spans[0] / self.spans).tolist()
        return cost, loss, co2

    def heat_unit(self, plan: Solution, weights: Weights) -> float:
        """A customer's mean part of the score, fixed costs apart: the size of a usual move."""
        fixed = self.problem.vehicles["fixed_cost"][vehicles_of(plan.tour)].sum()
        moving = float(plan.point @ weights) - weights[0] * fixed
        return max(moving, 1e-3 * weights[0] * fixed, 1e-9) / max(1, len(plan.tour))

    def cooling(
        self, heats: tuple[float, float], progress: float, unit: float
    ) -> tuple[float, float]:
        """This generation's part of a fall from one heat to another, in units of `unit`."""
        hot, cold = heats
        ends = (progress, progress + self.budget.stride)
        first, last = (unit * hot * (cold / hot) ** min(1.0, end) for end in ends)
        return first, last

    def run(self, tasks: Sequence[SearchTask]) -> list[Outcome]:
        """Outcomes in order; fewer than the tasks only if the budget ran out."""
        return self.perform([partial(self.pool.search, task) for task in tasks])

    def perform(self, jobs: Sequence[Callable[[], Outcome]]) -> list[Outcome]:
        outcomes = self.pool.perform(jobs, self.budget.is_interrupted)
        self.steps += sum(outcome.steps for outcome in outcomes)
        return outcomes

    def crossed(self, plan: Solution, found: Solution) -> Solution:
        """The better of the two under the second's weights, with any better routes of the other."""
        weights = found.weights
        best, other = sorted((plan, found), key=lambda one: one.point @ weights)
        child = self.pool.search(SearchTask(best.tour, weights, 0, mates=[other.tour])).best
        return best if child.absent or child.score >= best.point @ weights else child

    def keep(self, plans: Sequence[Solution]) -> None:
        self.archive.add(plans)
        self.pool.show_front(self.archive.points, _GRAIN * self.spans)

    def rescale(self) -> None:
        """Take the scale from the front, once it has a range of its own."""
        if len(self.archive.plans) > 3:
            spans = np.ptp(self.archive.points, axis=0)
            self.spans = np.clip(spans, 0.7 * self.spans, 2 * self.spans)
            self.spans = np.maximum(self.spans, 0.02 * self.archive.points.max(axis=0) + 1e-3)

    def end_generation(self) -> None:
        self.budget.generation += 1
        self.report()

    def report(self, plans: Sequence[Solution] = ()) -> None:
        """Show these plans, or else the archive, as the front so far."""
        budget = self.budget
        points = np.array([plan.point for plan in plans]) if plans else self.archive.points
        front = points * (1, -1, 1) + (0, self.served_share, 0)
        unserved = len(self.everyone) - len(self.served)
        self._report(
            Progress(
                "searching", budget.progress, budget.seconds, budget.generation, front, unserved
            )
        )
