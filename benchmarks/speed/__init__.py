"""The speed benchmarks. Run them with ``python -m benchmarks.speed``."""

import os
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
WORK = ROOT / "benchmarks" / "speed" / "target" / "work"

# BLAS and liblsl read these once, as they load. On matrices this small, one thread is fastest.
os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1")
os.environ["LSLAPICFG"] = str(Path(__file__).with_name("lsl_api.cfg"))
