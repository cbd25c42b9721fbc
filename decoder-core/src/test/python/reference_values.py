"""Writes ../resources/reference.properties: what pyRiemann and SciPy give on seeded inputs."""

from pathlib import Path

import numpy as np
import pyriemann
import scipy
from pyriemann.geometry import distance, geodesic, mean, tangentspace
from scipy import linalg, signal

rng = np.random.default_rng(3)
factors = rng.standard_normal((5, 5, 7)) * np.logspace(0, 1, 5)[:, None]
matrices = factors @ factors.transpose(0, 2, 1)
a, b = matrices[:2]
values = {f"matrix{i}": matrix for i, matrix in enumerate(matrices)} | {
    "distance": distance.distance_riemann(a, b),
    "logDetDivergence": distance.distance_logdet(a, b, squared=True),
    "geodesic": geodesic.geodesic_riemann(a, b, 0.3),
    "mean": mean.mean_riemann(matrices, tol=1e-13, maxiter=500),
    "logMap": tangentspace.log_map_riemann(b, a, C12=True),
    "tangent": tangentspace.tangent_space(b, a),
    "sqrt": linalg.sqrtm(a),
    "log": linalg.logm(a),
    "generalized": linalg.eigh(a, b, eigvals_only=True)[::-1],
}
# A chirp on an offset, filtered from steady state; every 50th sample.
for low, high, rate in ((8, 30, 250), (8, 13, 1000), (1, 60, 125), (20, 30, 4800)):
    sections = signal.butter(4, (low, high), "bandpass", fs=rate, output="sos")
    chirp = 100 + 10 * np.sin(np.arange(1000) ** 2 * 0.1 / rate)
    filtered, _ = signal.sosfilt(sections, chirp, zi=signal.sosfilt_zi(sections) * chirp[0])
    values[f"chirp-{low}-{high}-{rate}"] = filtered[49::50]

lines = [f"# From pyRiemann {pyriemann.__version__} and SciPy {scipy.__version__}."]
lines += [f"{name}={' '.join(f'{x:.16g}' for x in np.ravel(v))}" for name, v in values.items()]
target = Path(__file__).parents[1] / "resources" / "reference.properties"
target.write_text("\n".join(lines) + "\n", encoding="utf-8")
