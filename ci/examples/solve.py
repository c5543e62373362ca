"""Calls the drop-in's zlatps_ through ctypes, and compares with SciPy. Usage: solve.py libtrisafe_lapack.so.1"""
import ctypes
import sys

import numpy as np
import scipy.linalg


def zlatps(library: ctypes.CDLL, upper: np.ndarray, b: np.ndarray) -> tuple[np.ndarray, float]:
    n = len(b)
    packed = upper.T[np.tril_indices(n)].astype(np.complex128)
    x, cnorm = b.astype(np.complex128), np.empty(n)
    scale, info = ctypes.c_double(), ctypes.c_int()
    library.zlatps_(b"U", b"N", b"N", b"N", ctypes.byref(ctypes.c_int(n)), packed.ctypes, x.ctypes,
                    ctypes.byref(scale), cnorm.ctypes, ctypes.byref(info))
    if info.value != 0:
        raise ValueError(f"argument {-info.value} is illegal")
    return x, scale.value


random = np.random.default_rng(1)
a = np.triu(random.normal(size=(50, 50)) + 1j * random.normal(size=(50, 50))) + 10 * np.eye(50)
x, scale = zlatps(ctypes.CDLL(sys.argv[1]), a, np.ones(50))
np.testing.assert_allclose(x / scale, scipy.linalg.solve_triangular(a, np.ones(50)), rtol=1e-12)
print(f"Python: s = {scale}, and x agrees with SciPy's")
