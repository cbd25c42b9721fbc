"""Imago's hop in Python, with pyRiemann and as lean as NumPy allows.

All keep the filters' state, add one hop to a running covariance, and reuse whatever depends on
the model alone. None has an artifact gate or command logic.
"""

from abc import ABC, abstractmethod

import numpy as np
from pyriemann.classification import MDM
from pyriemann.geometry.base import invsqrtm, logm
from pyriemann.geometry.distance import distance_riemann
from pyriemann.geometry.tangentspace import upper
from pyriemann.tangentspace import TangentSpace
from scipy import signal

from .workload import Array, Arrays, Workload


class Member(ABC):
    """One classifier of a model's blend: prototypes, or a readout of tangent vectors."""

    def __init__(self, arrays: Arrays) -> None:
        self.prototypes = arrays.series("prototype")
        self.projections = arrays.series("projection")
        self.references = arrays.series("reference")
        if len(self.prototypes):
            owners = arrays["owners"][0]
            self.owned = np.array([np.flatnonzero(owners == k) for k in np.unique(owners)])
            self.whiteners = np.linalg.inv(np.linalg.cholesky(self.prototypes))
        else:
            self.weights, self.centre = arrays["weights"], arrays["centre"][0]
            self.whiteners = invsqrtm(self.references)
            if len(self.projections):
                self.whiteners = self.whiteners @ self.projections
        self.transposed = np.ascontiguousarray(self.whiteners.mT)

    def scores(self, window: Array) -> Array:
        if not len(self.prototypes):
            return np.asarray(self.weights @ (self.tangent_vectors(window).ravel() - self.centre))
        covariance = window[0]
        if len(self.projections):
            covariance = self.projections[0] @ covariance @ self.projections[0].T
        return np.asarray(-self.squared_distances(covariance)[self.owned].min(axis=1))

    @abstractmethod
    def squared_distances(self, covariance: Array) -> Array: ...

    @abstractmethod
    def tangent_vectors(self, covariances: Array) -> Array: ...


class FunctionMember(Member):
    """pyRiemann's own functions, called once for all classes or bands and without an estimator."""

    def squared_distances(self, covariance: Array) -> Array:
        return np.asarray(distance_riemann(covariance, self.prototypes, squared=True))

    def tangent_vectors(self, covariances: Array) -> Array:
        return np.asarray(upper(logm(self.whiteners @ covariances @ self.transposed)))


class EstimatorMember(Member):
    """pyRiemann as its manual shows it: fitted estimators, given one covariance at a time."""

    def __init__(self, arrays: Arrays) -> None:
        super().__init__(arrays)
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


class NumPyMember(Member):
    """Cached whiteners and one batched call of LAPACK."""

    def __init__(self, arrays: Arrays) -> None:
        super().__init__(arrays)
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


PEERS: dict[str, type[Member]] = {
    "pyRiemann": EstimatorMember,
    "lean pyRiemann": FunctionMember,
    "NumPy": NumPyMember,
}


class Peer:
    """Takes a hop of frames at a time, and gives the class probabilities."""

    def __init__(self, kind: str, work: Workload) -> None:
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
        self.shares = work["shares"]
        self.members = [PEERS[kind](arrays) for arrays in work.members]

    def __call__(self, frames: Array) -> Array:
        window = self._window(frames)
        scores = self.shares @ [member.scores(window) for member in self.members]
        odds: Array = np.exp(scores - scores.max())
        odds /= odds.sum()
        return odds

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
