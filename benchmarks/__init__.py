"""Imago's benchmarks. ``python -m benchmarks`` lists them."""

import os
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
WORK = ROOT / ".cache" / "benchmarks"
RECORDINGS = ROOT.parent / "shared" / "data"

# BLAS and liblsl read these once, as they load. On matrices this small, one thread is fastest.
os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1")
os.environ.setdefault("LSLAPICFG", str(ROOT / "testing" / "lsl_api.cfg"))
