"""Builds and runs the Java side, with the flags that the launchers use."""

import json
import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from . import ROOT, WORK

IMAGO = str(ROOT / "imago")
JAVA = str(Path(os.environ["JAVA_HOME"], "bin", "java")) if "JAVA_HOME" in os.environ else "java"
OPTIONS = [
    line
    for line in (ROOT / "config" / "jvm.options").read_text(encoding="utf-8").splitlines()
    if line.startswith("-")
]


def build() -> None:
    """Also empties WORK. A build with -Plint leaves classes without JMH's, so they go too."""
    shutil.rmtree(WORK.parent, ignore_errors=True)
    WORK.mkdir(parents=True)
    subprocess.run([IMAGO, "--version"], check=True, stdout=sys.stderr)
    maven = ["mvn", "-B", "-q", "-Dquick", "-Pspeed", "-pl", "benchmarks/speed", "-am", "compile"]
    subprocess.run(maven, check=True, cwd=ROOT, stdout=sys.stderr)


def version() -> str:
    banner = subprocess.run([JAVA, "--version"], check=True, capture_output=True, text=True)
    return banner.stdout.split()[1]


def _run(main: str, arguments: Sequence[object], options: Sequence[str]) -> str:
    libraries = (WORK.parent / "classpath.txt").read_text(encoding="utf-8")
    classpath = f"{WORK.parent / 'classes'}{os.pathsep}{libraries}"
    done = subprocess.run(
        [JAVA, *options, "-cp", classpath, main, *map(str, arguments)],
        stdout=subprocess.PIPE,
        text=True,
    )
    if done.returncode:
        raise RuntimeError(f"{main} exited with {done.returncode}\n{done.stdout}")
    return done.stdout


def run(program: str, *arguments: object, options: Sequence[str] = OPTIONS) -> list[Any]:
    """Runs a program of org.imagobci.speed, and returns its lines of JSON."""
    output = _run(f"org.imagobci.speed.{program}", arguments, options)
    return [json.loads(line) for line in output.splitlines()]


def prepare(*workloads: str) -> None:
    """Makes sure that WORK holds the model and the arrays of each workload, such as mdm-22."""
    if missing := [name for name in workloads if not (WORK / f"{name}.npz").exists()]:
        run("Prepare", WORK, *missing)


def jmh(workload: str, *options: str) -> tuple[float, float]:
    """The mean microseconds and bytes of one hop."""
    results = WORK / "jmh.json"
    parameters = ["-p", f"workload={workload}", "-p", f"folder={WORK}"]
    output = ["-prof", "gc", "-foe", "true", "-rf", "json", "-rff", results]
    _run("org.openjdk.jmh.Main", parameters + output, [*OPTIONS, *options])
    [result] = json.loads(results.read_text(encoding="utf-8"))
    return (
        result["primaryMetric"]["score"],
        result["secondaryMetrics"]["gc.alloc.rate.norm"]["score"],
    )
