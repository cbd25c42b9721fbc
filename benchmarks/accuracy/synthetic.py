"""The simulated sets SynI and SynII of the GLRSQ paper (Tang, Fan and Tiňo, section V-B)."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

SIZE = 10
PER_CLASS = 250
EIGENVALUE_NOISE = 0.1
EIGENVECTOR_NOISE = 0.3

# For each class, its set of eigenvalues and its set of eigenvectors.
CLASSES = {
    "SynI": [(0, 0), (0, 1), (1, 0), (1, 1)],
    "SynII": [(0, 0), (1, 0), (2, 0), (3, 0)],
}


def spectra() -> Array:
    """The four sets of eigenvalues, one a row, each with a mean of 1."""
    t = np.arange(1.0, SIZE + 1)
    raw = np.array([13 - t, 1 + 100 * np.exp(-t / 2), 13 - t / 2, 1 / t])
    return np.asarray(raw / raw.mean(axis=1, keepdims=True))


def write(name: str, seed: int, files: list[Path]) -> None:
    """Draws the classes' eigenvectors once, then an independent sample for each file."""
    random = np.random.default_rng(seed)
    bases = np.linalg.qr(random.normal(size=(2, SIZE, SIZE))).Q
    for file in files:
        labels = random.permutation(np.repeat(np.arange(4), PER_CLASS))
        spectrum, basis = np.array(CLASSES[name])[labels].T
        jitter = random.uniform(-EIGENVALUE_NOISE, EIGENVALUE_NOISE, (len(labels), SIZE))
        noise = random.normal(0, EIGENVECTOR_NOISE, (len(labels), SIZE, SIZE))
        vectors = np.linalg.qr(bases[basis] + noise).Q
        values = spectra()[spectrum] + jitter
        covariances = (vectors * values[:, None, :]) @ vectors.transpose(0, 2, 1)
        np.savez(file, covariances=covariances, labels=np.array(list("abcd"))[labels])
