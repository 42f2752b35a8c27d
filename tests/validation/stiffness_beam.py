"""A beam by the stiffness method, with a node at every change of load. It shares no code with the package."""

import numpy as np


class Beam:
    """On supports at those places, from `start` to `end`. EI is one, and loads and deflections point down."""

    def __init__(self, supports, start, end, places=(), pieces=60):
        ends = sorted({start, end, *supports})
        even = [np.linspace(a, b, pieces + 1) for a, b in zip(ends, ends[1:], strict=False)]  # noqa: RUF007
        exact = np.unique([*ends, *places])
        even = [x for x in np.concatenate(even) if np.abs(exact - x).min() > 3]
        self.x = x = np.unique(np.round([*exact, *even], 6))
        self.h = h = np.diff(x)
        o = np.ones_like(h)
        rows = [
            [12 * o, 6 * h, -12 * o, 6 * h],
            [6 * h, 4 * h**2, -6 * h, 2 * h**2],
            [-12 * o, -6 * h, 12 * o, -6 * h],
            [6 * h, 2 * h**2, -6 * h, 4 * h**2],
        ]
        self.k = np.moveaxis(np.array(rows) / h**3, 2, 0)
        self.ends = 2 * np.arange(len(h))[:, None] + np.arange(4)
        self.K = np.zeros((2 * len(x), 2 * len(x)))
        np.add.at(self.K, (self.ends[:, :, None], self.ends[:, None, :]), self.k)
        self.held = [2 * self.node(at) for at in supports]
        self.free = np.setdiff1d(np.arange(2 * len(x)), self.held)
        self.flexibility = np.linalg.inv(self.K[np.ix_(self.free, self.free)])

    def node(self, at):
        return int(np.abs(self.x - at).argmin())

    def under(self, size, start, end=None):
        """A force, or a load for each mm from `start` to `end`. Shears are at both ends of each element."""
        h, forces = self.h, np.zeros(len(self.K))
        middle = self.x[:-1] + h / 2
        w = 0 * h if end is None else size * ((middle > start) & (middle < end))
        fixed = np.stack([w * h / 2, w * h**2 / 12, w * h / 2, -w * h**2 / 12], axis=1)
        np.add.at(forces, self.ends, fixed)
        if end is None:
            forces[2 * self.node(start)] += size
        u = np.zeros(len(forces))
        u[self.free] = self.flexibility @ forces[self.free]
        inner = np.einsum("eij,ej->ei", self.k, u[self.ends]) - fixed
        return {
            "moment": np.append(inner[:, 1], -inner[-1, 3]),
            "after": np.append(-inner[:, 0], 0.0),  # the upward force on the element that follows a node
            "before": np.insert(-inner[:, 2], 0, 0.0),
            "deflection": u[::2],
            "reaction": (forces - self.K @ u)[self.held],
        }


def envelope(always, sometimes, effect, sign=1):
    """Of the cases that always act, with those that count only where they do harm."""
    return sum(sign * case[effect] for case in always) + sum(
        np.maximum(sign * case[effect], 0) for case in sometimes
    )
