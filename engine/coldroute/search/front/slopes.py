"""How much hypervolume each plan would add by improving in each objective."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_RAYS = 1024
_MARGIN = 0.3  # of the range, beyond the worst values: with less, the edges are left to wither


def _even_rays() -> Floats:
    """A Fibonacci lattice on the positive eighth of the sphere, one ray to a column."""
    height = (np.arange(_RAYS) + 0.5) / _RAYS
    angle = (np.arange(_RAYS) * 0.5 * (5**0.5 - 1) + 0.3) % 1 * np.pi / 2
    radius = np.sqrt(1 - height**2)
    return np.maximum([radius * np.cos(angle), height, radius * np.sin(angle)], 1e-3)


_DIRECTIONS = _even_rays()


def slopes(scaled: Floats, worst: Floats) -> Floats:
    """The hypervolume's gradient at each point, up to one factor.

    A ray from the reference point leaves the dominated space through a face of one plan's box,
    so counting rays measures the faces.
    """
    reach = np.maximum(worst + _MARGIN - scaled, 1e-9)[:, :, None] / _DIRECTIONS
    rays = np.arange(_RAYS)
    owners = reach.min(axis=1).argmax(axis=0)
    faces = reach[owners, :, rays].argmin(axis=1)
    areas = reach[owners, faces, rays] ** 2 / _DIRECTIONS[faces, rays]
    return np.bincount(3 * owners + faces, areas, scaled.size).astype(float).reshape(-1, 3)
