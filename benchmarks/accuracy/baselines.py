"""pyRiemann's usual pipelines with their default settings, on one covariance a trial."""

import re
from functools import cache
from pathlib import Path
from typing import Any

import mne
import numpy as np
from numpy.typing import NDArray
from pyriemann.classification import MDM, FgMDM
from pyriemann.estimation import Covariances
from pyriemann.tangentspace import TangentSpace
from pyriemann.transfer import TLCenter, encode_domains
from scipy.signal import butter, sosfilt
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import accuracy_score, balanced_accuracy_score, cohen_kappa_score
from sklearn.pipeline import Pipeline, make_pipeline

from .parts import Case

BAND_HZ = (8, 30)
TRIAL_SECONDS = (0.5, 4.0)

PIPELINES = {
    "pyriemann-mdm": MDM,
    "pyriemann-fgmdm": FgMDM,
    "pyriemann-tangent": lambda: make_pipeline(TangentSpace(), LogisticRegression(max_iter=1000)),
}

# They learn from all people at once, each recentred on their own mean.
TRANSFER = {
    "pyriemann-recentred-mdm": PIPELINES["pyriemann-mdm"],
    "pyriemann-recentred-tangent": PIPELINES["pyriemann-tangent"],
}
MOTOR_ROWS = re.compile(r"(FC|C|CP)[1-6Z]")

Matrices = NDArray[np.float64]
Names = NDArray[np.str_]


@cache
def read(file: Path) -> tuple[list[str], Matrices, Names]:
    """The electrodes, and each cue's covariance in Imago's default band and span, and its code."""
    if file.suffix == ".npz":
        with np.load(file) as arrays:
            return [], arrays["covariances"], arrays["labels"]
    raw = mne.io.read_raw_edf(file, verbose="error").pick("eeg")
    rate = raw.info["sfreq"]
    signal = raw.get_data(units="uV")
    signal = sosfilt(butter(4, BAND_HZ, "bandpass", fs=rate, output="sos"), signal - signal[:, :1])
    covariances, codes = [], []
    for cue in raw.annotations:
        start = round((cue["onset"] + TRIAL_SECONDS[0]) * rate)
        end = round((cue["onset"] + min(TRIAL_SECONDS[1], cue["duration"])) * rate)
        if end > start:
            covariances.append(Covariances("oas").transform(signal[None, :, start:end])[0])
            codes.append(str(cue["description"]))
    return [name.strip(".") for name in raw.ch_names], np.array(covariances), np.array(codes)


def electrodes(case: Case) -> list[str]:
    return [name.upper() for name in case.montage or read(case.test[0])[0]]


def load(case: Case, files: list[Path], cap: list[str] | None = None) -> tuple[Matrices, Names]:
    """The trials of the case's classes, on these electrodes or on all."""
    matrices = np.concatenate([read(file)[1] for file in files])
    codes = np.concatenate([read(file)[2] for file in files])
    if cap:
        rows = [electrodes(case).index(name) for name in cap]
        matrices = matrices[:, rows][:, :, rows]
    if not case.classes:
        return matrices, codes
    names = {code: name for name, code in case.classes.items()}
    kept = np.isin(codes, list(names))
    return matrices[kept], np.array([names[code] for code in codes[kept]])


def run(row: str, case: Case) -> dict[str, float]:
    covariances, labels = load(case, case.test)
    answers = PIPELINES[row]().fit(*load(case, case.train)).predict(covariances)
    return {
        "none.accuracy": float(accuracy_score(labels, answers)),
        "none.kappa": float(cohen_kappa_score(labels, answers)),
    }


def recentred(case: Case, files: list[Path], cap: list[str]) -> tuple[Matrices, Names]:
    """Centred on the mean of all these trials, later ones included, which no live decoder has."""
    matrices, labels = load(case, files, cap)
    encoded = encode_domains(matrices, labels, [case.name] * len(labels))
    return TLCenter(target_domain=case.name).fit_transform(*encoded), labels


def transfer(row: str, others: list[Case], cases: list[Case]) -> list[float]:
    """Each case's balanced accuracy, after learning from the others and from its own `train`."""
    shared = set.intersection(*(set(electrodes(case)) for case in others + cases))
    cap = sorted(name for name in shared if MOTOR_ROWS.fullmatch(name))
    known = {other.name: recentred(other, other.test, cap) for other in others}

    def fit(sets: list[tuple[Matrices, Names]]) -> Any:
        pipeline = TRANSFER[row]()
        if isinstance(pipeline, Pipeline):
            pipeline[-1].set_params(class_weight="balanced")
        return pipeline.fit(*(np.concatenate(part) for part in zip(*sets, strict=True)))

    for_strangers = cache(lambda: fit(list(known.values())))
    scores = []
    for case in cases:
        sets = [trials for name, trials in known.items() if name != case.name]
        if case.train:
            sets.append(recentred(case, case.train, cap))
        fitted = fit(sets) if case.train or case.name in known else for_strangers()
        test, truth = recentred(case, case.test, cap)
        answers = fitted.predict(test)
        scores.append(float(balanced_accuracy_score(truth, answers)))
    return scores
