"""The Java side of the speed parts, and the models and signal that it makes for them."""

import json
import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import ROOT, WORK
from ..rig import jvm

Array = NDArray[np.float64]

TARGET = Path(__file__).with_name("target")
CLASSES = WORK / "classes"
# Short enough that some slice of a turn escapes the host's other work.
SLICE_MILLIS = 50
SLICES = 30


def _java(main: str, arguments: Sequence[object], options: Sequence[str]) -> str:
    if not CLASSES.exists():
        # A build with -Plint leaves classes without JMH's.
        shutil.rmtree(TARGET, ignore_errors=True)
        maven = ["mvn", "-B", "-q", "-Dquick", "-Pspeed", "-pl", "benchmarks/speed", "-am"]
        subprocess.run([*maven, "compile"], check=True, cwd=ROOT, stdout=sys.stderr)
        shutil.copy(TARGET / "classpath.txt", WORK)
        shutil.copytree(TARGET / "classes", CLASSES)
    libraries = (WORK / "classpath.txt").read_text(encoding="utf-8")
    classpath = f"{CLASSES}{os.pathsep}{libraries}"
    command = jvm.command(main, *arguments, options=options, classpath=classpath)
    done = subprocess.run(command, stdout=subprocess.PIPE, text=True)
    if done.returncode:
        raise RuntimeError(f"{main} exited with {done.returncode}\n{done.stdout}")
    return done.stdout


def run(program: str, *arguments: object, options: Sequence[str] = jvm.OPTIONS) -> list[Any]:
    """Runs a program of org.imagobci.speed, and returns its lines of JSON."""
    output = _java(f"org.imagobci.speed.{program}", arguments, options)
    return [json.loads(line) for line in output.splitlines()]


def _jmh(workload: str, options: Sequence[str], *flags: object) -> Any:
    results = WORK / "jmh.json"
    parameters = ["-p", f"workload={workload}", "-p", f"folder={WORK}"]
    output = ["-foe", "true", "-rf", "json", "-rff", results]
    _java("org.openjdk.jmh.Main", [*parameters, *flags, *output], [*jvm.OPTIONS, *options])
    return json.loads(results.read_text(encoding="utf-8"))[0]


def hop_microseconds(workload: str, options: Sequence[str]) -> float:
    """A hop in the fastest slice."""
    result = _jmh(workload, options, "-i", SLICES, "-r", f"{SLICE_MILLIS}ms")
    return float(min(result["primaryMetric"]["rawData"][0]))


def hop_bytes(workload: str, options: Sequence[str]) -> float:
    result = _jmh(workload, options, "-prof", "gc")
    return float(result["secondaryMetrics"]["gc.alloc.rate.norm"]["score"])


def prepare(*workloads: str) -> None:
    """Makes sure that WORK holds the model and the arrays of each workload, such as mdm-22."""
    if missing := [name for name in workloads if not (WORK / f"{name}.npz").exists()]:
        run("Prepare", WORK, *missing)


def prepare_usual(
    decoders: Sequence[str] = ("auto", "mdm"), channels: Sequence[int] = (22, 64)
) -> None:
    """Compiles and calibrates ahead what the speed parts would at their first use."""
    prepare(*(f"{decoder}-{count}" for decoder in decoders for count in channels))


class Arrays:
    """Named arrays."""

    def __init__(self, arrays: dict[str, Array]) -> None:
        self._arrays = arrays

    def __getitem__(self, name: str) -> Array:
        return self._arrays[name]

    def series(self, name: str) -> Array:
        """The arrays name0, name1 and so on, stacked."""
        count = sum(key.removeprefix(name).isdigit() for key in self._arrays)
        return np.array([self[f"{name}{i}"] for i in range(count)])

    def below(self, prefix: str) -> "Arrays":
        named = self._arrays.items()
        return Arrays({k.removeprefix(prefix): v for k, v in named if k.startswith(prefix)})


class Workload(Arrays):
    """What the Java program Prepare writes for a name such as mdm-22."""

    def __init__(self, name: str) -> None:
        prepare(name)
        with np.load(WORK / f"{name}.npz") as arrays:
            super().__init__(dict(arrays))
        self.name = name
        self.model = WORK / f"{name}.imago"
        self.signal = self["signal"]
        self.rate, self.window_hops, self.shrinkage = map(float, self["layout"])
        _, self.hop, self.channels = self.signal.shape
        self.members = [self.below(f"member{i}.") for i in range(len(self["shares"]))]
