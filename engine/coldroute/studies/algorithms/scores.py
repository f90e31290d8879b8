"""Hypervolume, IGD and IGD+ on one normalisation, and tests of the differences."""

from collections.abc import Sequence
from functools import cached_property

import moocore
import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from coldroute.search.front.thinning import SENSES
from coldroute.studies.algorithms.trial import CHECKPOINTS, Trial

SIGNIFICANCE = 0.05

_REFERENCE = [1.1] * 3


class Yardstick:
    """Scales each objective to its range on the front of all the runs pooled."""

    def __init__(self, fronts: Sequence[ArrayLike]) -> None:
        pooled = np.vstack([np.asarray(front) * SENSES for front in fronts])
        pooled = pooled[moocore.is_nondominated(pooled)]
        self._ideal, span = pooled.min(axis=0), np.ptp(pooled, axis=0)
        # An objective with no range is measured against its own size.
        self._span = np.where(span > 1e-9, span, np.maximum(np.abs(self._ideal), 1.0))
        self._pooled = (pooled - self._ideal) / self._span

    def _scaled(self, front: ArrayLike) -> NDArray[np.float64]:
        return (np.reshape(front, (-1, 3)) * SENSES - self._ideal) / self._span

    def hypervolume(self, front: ArrayLike) -> float:
        scaled = self._scaled(front)
        return float(moocore.hypervolume(scaled, ref=_REFERENCE)) if len(scaled) else 0.0

    def igd(self, front: ArrayLike) -> float:
        return float(moocore.igd(self._scaled(front), ref=self._pooled))

    def igd_plus(self, front: ArrayLike) -> float:
        return float(moocore.igd_plus(self._scaled(front), ref=self._pooled))


class Scores:
    """Tables of a set of runs. Tests compare each algorithm with the first that was named."""

    def __init__(self, trials: Sequence[Trial]) -> None:
        self.trials, self.yardstick = trials, Yardstick([trial.front for trial in trials])

    @cached_property
    def runs(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "algorithm": trial.algorithm,
                "seed": trial.seed,
                "hypervolume": self.yardstick.hypervolume(trial.own_front),
                "igd": self.yardstick.igd(trial.front),
                "igd_plus": self.yardstick.igd_plus(trial.front),
                "seconds": trial.seconds,
                "evaluations": trial.evaluations,
                "plans": len(trial.front),
                "least_cost": min(row[0] for row in trial.front),
                "best_satisfaction": max(row[1] for row in trial.front),
                "least_co2_kg": min(row[2] for row in trial.front),
                "unserved": trial.unserved,
            }
            for trial in self.trials
        )

    @cached_property
    def summary(self) -> pd.DataFrame:
        """Means by algorithm, and the two-sided Wilcoxon rank-sum p of its hypervolumes."""
        from scipy.stats import mannwhitneyu

        groups = self.runs.drop(columns="seed").groupby("algorithm", sort=False)
        table, volumes = groups.mean(), [group["hypervolume"] for _, group in groups]
        table.insert(0, "runs", groups.size())
        table.insert(2, "hypervolume_sd", groups["hypervolume"].std())
        table["p_value"] = [np.nan, *(mannwhitneyu(volumes[0], v).pvalue for v in volumes[1:])]
        return table.reset_index()

    @cached_property
    def convergence(self) -> pd.DataFrame:
        """The hypervolume of each run at each share of its budget."""
        return pd.DataFrame(
            {
                "algorithm": trial.algorithm,
                "seed": trial.seed,
                "budget_share": share,
                "hypervolume": self.yardstick.hypervolume(front),
            }
            for trial in self.trials
            for share, front in zip(
                (*CHECKPOINTS, 1.0), (*trial.history, trial.own_front), strict=True
            )
        )

    def median_trial(self, algorithm: str) -> Trial:
        own = self.runs[self.runs["algorithm"] == algorithm].sort_values("hypervolume")
        return self.trials[own.index[len(own) // 2]]
