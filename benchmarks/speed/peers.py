"""Imago's hop in Python, with pyRiemann and as lean as NumPy allows.

All keep the filters' state, add one hop to a running covariance, and reuse whatever depends on
the model alone. None has an artifact gate or command logic.
"""

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import NDArray
from pyriemann.classification import MDM
from pyriemann.geometry.base import invsqrtm, logm
from pyriemann.geometry.distance import distance_riemann
from pyriemann.geometry.tangentspace import upper
from pyriemann.tangentspace import TangentSpace
from scipy import signal

from . import WORK

Array = NDArray[np.float64]


class Workload:
    """What the Java program Prepare wrote for a name such as mdm-22."""

    def __init__(self, name: str) -> None:
        with np.load(WORK / f"{name}.npz") as arrays:
            self._arrays: dict[str, Array] = dict(arrays)
        self.signal = self["signal"]
        self.rate, self.window_hops, self.shrinkage = map(float, self["layout"])
        _, self.hop, self.channels = self.signal.shape

    def __getitem__(self, name: str) -> Array:
        return self._arrays[name]

    def series(self, name: str) -> Array:
        """The arrays name0, name1 and so on, stacked."""
        count = sum(key.removeprefix(name).isdigit() for key in self._arrays)
        return np.array([self[f"{name}{i}"] for i in range(count)])


class Peer(ABC):
    """Takes a hop of frames at a time, and gives the class probabilities."""

    def __init__(self, work: Workload) -> None:
        self.work = work
        self.filters = [
            signal.butter(4, band, "bandpass", fs=work.rate, output="sos") for band in work["bands"]
        ]
        self.states: list[Array] = []
        shape = (len(self.filters), work.channels, work.channels)
        self.blocks = np.zeros((int(work.window_hops), *shape))
        self.total = np.zeros(shape)
        self.filtered = np.zeros((len(self.filters), work.hop, work.channels))
        self.hops = 0
        self.prototypes = work.series("prototype")
        self.projections = work.series("projection")
        self.references = work.series("reference")
        if len(self.prototypes):
            owners = work["owners"][0]
            self.owned = np.array([np.flatnonzero(owners == k) for k in np.unique(owners)])
            self.whiteners = np.linalg.inv(np.linalg.cholesky(self.prototypes))
        else:
            self.whiteners = invsqrtm(self.references)
            if len(self.projections):
                self.whiteners = self.whiteners @ self.projections
        self.transposed = np.ascontiguousarray(self.whiteners.mT)

    def __call__(self, frames: Array) -> Array:
        window = self._window(frames)
        if len(self.prototypes):
            scores = -self.squared_distances(window[0])[self.owned].min(axis=1)
        else:
            vector = self.tangent_vectors(window).ravel()
            scores = self.work["weights"] @ (vector - self.work["centre"][0])
        odds: Array = np.exp(scores - scores.max())
        odds /= odds.sum()
        return odds

    @abstractmethod
    def squared_distances(self, covariance: Array) -> Array: ...

    @abstractmethod
    def tangent_vectors(self, covariances: Array) -> Array: ...

    def _window(self, frames: Array) -> Array:
        if not self.states:
            self.states = [signal.sosfilt_zi(sos)[:, :, None] * frames[0] for sos in self.filters]
        for band, sos in enumerate(self.filters):
            self.filtered[band], self.states[band] = signal.sosfilt(
                sos, frames, axis=0, zi=self.states[band]
            )
        block = self.blocks[self.hops % len(self.blocks)]
        self.total -= block
        np.matmul(self.filtered.mT, self.filtered, out=block)
        self.total += block
        self.hops += 1
        share = self.work.shrinkage
        window: Array = self.total * ((1 - share) / (len(self.blocks) * self.work.hop))
        diagonals = window.reshape(len(window), -1)[:, :: self.work.channels + 1]
        diagonals += diagonals.sum(axis=1, keepdims=True) * (share / (1 - share) / window.shape[1])
        return window


class FunctionPeer(Peer):
    """pyRiemann's own functions, called once for all classes or bands and without an estimator."""

    def squared_distances(self, covariance: Array) -> Array:
        return np.asarray(distance_riemann(covariance, self.prototypes, squared=True))

    def tangent_vectors(self, covariances: Array) -> Array:
        return np.asarray(upper(logm(self.whiteners @ covariances @ self.transposed)))


class EstimatorPeer(Peer):
    """pyRiemann as its manual shows it: fitted estimators, given one covariance at a time."""

    def __init__(self, work: Workload) -> None:
        super().__init__(work)
        self.spaces = [TangentSpace().fit(point[None]) for point in self.references]
        if len(self.prototypes):
            self.mdm = MDM().fit(self.prototypes, np.arange(len(self.prototypes)))

    def squared_distances(self, covariance: Array) -> Array:
        return np.asarray(self.mdm.transform(covariance[None])[0] ** 2)

    def tangent_vectors(self, covariances: Array) -> Array:
        if len(self.projections):
            covariances = self.projections @ covariances @ self.projections.mT
        pairs = zip(self.spaces, covariances, strict=True)
        return np.concatenate([space.transform(matrix[None]) for space, matrix in pairs])


class NumPyPeer(Peer):
    """Cached whiteners and one batched call of LAPACK."""

    def __init__(self, work: Workload) -> None:
        super().__init__(work)
        size = self.whiteners.shape[1]
        rows, columns = np.triu_indices(size)
        self.positions = rows * size + columns
        self.scales = np.where(rows == columns, 1, np.sqrt(2))

    def squared_distances(self, covariance: Array) -> Array:
        logs = np.log(np.linalg.eigvalsh(self.whiteners @ covariance @ self.transposed))
        return np.asarray((logs * logs).sum(axis=1))

    def tangent_vectors(self, covariances: Array) -> Array:
        values, vectors = np.linalg.eigh(self.whiteners @ covariances @ self.transposed)
        logs = (vectors * np.log(values)[:, None, :]) @ vectors.mT
        return np.asarray(logs.reshape(len(logs), -1)[:, self.positions] * self.scales)


PEERS: dict[str, type[Peer]] = {
    "pyRiemann": EstimatorPeer,
    "lean pyRiemann": FunctionPeer,
    "NumPy": NumPyPeer,
}
