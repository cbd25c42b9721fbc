"""pyRiemann's usual pipelines with their default settings, on one covariance a trial."""

from pathlib import Path

import mne
import numpy as np
from numpy.typing import NDArray
from parts import Case
from pyriemann.classification import MDM, FgMDM
from pyriemann.estimation import Covariances
from pyriemann.tangentspace import TangentSpace
from scipy.signal import butter, sosfilt
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import accuracy_score, cohen_kappa_score
from sklearn.pipeline import make_pipeline

BAND_HZ = (8, 30)
TRIAL_SECONDS = (0.5, 4.0)

PIPELINES = {
    "pyriemann-mdm": MDM,
    "pyriemann-fgmdm": FgMDM,
    "pyriemann-tangent": lambda: make_pipeline(TangentSpace(), LogisticRegression(max_iter=1000)),
}

Trial = tuple[NDArray[np.float64], str]


def cut(file: Path, codes: list[str]) -> list[Trial]:
    """Imago's default band and span, filtered causally, with OAS shrinkage."""
    raw = mne.io.read_raw_edf(file, verbose="error")
    rate = raw.info["sfreq"]
    signal = raw.get_data(picks="eeg", units="uV")
    signal = sosfilt(butter(4, BAND_HZ, "bandpass", fs=rate, output="sos"), signal - signal[:, :1])
    trials = []
    for cue in raw.annotations:
        if cue["description"] in codes:
            start = round((cue["onset"] + TRIAL_SECONDS[0]) * rate)
            end = round((cue["onset"] + min(TRIAL_SECONDS[1], cue["duration"])) * rate)
            covariance = Covariances("oas").transform(signal[None, :, start:end])[0]
            trials.append((covariance, str(cue["description"])))
    return trials


def load(files: list[Path], codes: list[str]) -> tuple[NDArray[np.float64], NDArray[np.str_]]:
    trials: list[Trial] = []
    for file in files:
        if file.suffix == ".npz":
            with np.load(file) as arrays:
                trials += zip(arrays["covariances"], arrays["labels"], strict=True)
        else:
            trials += cut(file, codes)
    kept = [trial for trial in trials if not codes or trial[1] in codes]
    return np.array([matrix for matrix, _ in kept]), np.array([label for _, label in kept])


def run(row: str, case: Case) -> dict[str, float]:
    codes = list(case.classes.values())
    covariances, labels = load(case.test, codes)
    answers = PIPELINES[row]().fit(*load(case.train, codes)).predict(covariances)
    return {
        "none.accuracy": float(accuracy_score(labels, answers)),
        "none.kappa": float(cohen_kappa_score(labels, answers)),
    }
