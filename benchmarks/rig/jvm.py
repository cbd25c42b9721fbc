"""Builds Imago, and runs Java programs on it with the flags that the launchers use."""

import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from .. import ROOT, WORK
from .report import Shortfall

IMAGO = ROOT / ("imago.cmd" if os.name == "nt" else "imago")
JAR = ROOT / "server" / "target" / "imago.jar"
JAVA = str(Path(os.environ["JAVA_HOME"], "bin", "java")) if "JAVA_HOME" in os.environ else "java"
OPTIONS = [
    line
    for line in (ROOT / "config" / "jvm.options").read_text(encoding="utf-8").splitlines()
    if line.startswith("-")
]


def build() -> None:
    """WORK keeps what was made with this build, and is emptied when there is a newer one."""
    subprocess.run([IMAGO, "--version"], check=True, stdout=sys.stderr)
    stamp = WORK / "built"
    sources = [JAR, *ROOT.glob("benchmarks/speed/src/**/*.java")]
    if not stamp.exists() or any(file.stat().st_mtime > stamp.stat().st_mtime for file in sources):
        shutil.rmtree(WORK, ignore_errors=True)
        WORK.mkdir(parents=True)
        stamp.touch()


def version() -> str:
    return subprocess.check_output([JAVA, "--version"], text=True).split()[1]


def command(
    program: object, *arguments: object, options: Sequence[str] = OPTIONS, classpath: object = JAR
) -> list[str]:
    """The program is a class's name or a source file."""
    flags = [*options, *os.environ.get("JAVA_OPTS", "").split()]
    return [JAVA, *flags, "-cp", str(classpath), str(program), *map(str, arguments)]


def output(program: object, *arguments: object) -> str:
    """What a program prints. One that prints and then fails has missed its limit."""
    done = subprocess.run(command(program, *arguments), stdout=subprocess.PIPE, encoding="utf-8")
    if done.returncode and done.stdout:
        raise Shortfall(done.stdout.strip())
    done.check_returncode()
    return done.stdout.strip()
