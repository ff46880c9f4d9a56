"""Multiplies matrices of the given type through BLAS, and checks against NumPy's integer product, which uses none."""

import sys

import numpy as np

dtype = np.dtype(sys.argv[1])
rng = np.random.default_rng(1)
a, b = rng.integers(-9, 10, (301, 200)), rng.integers(-9, 10, (157, 200)).T
scale = 1 + 2j if dtype.kind == "c" else 2
assert np.array_equal((scale * a).astype(dtype) @ b.astype(dtype), scale * (a @ b))
