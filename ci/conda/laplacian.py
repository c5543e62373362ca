"""Prints zpbcon's estimate for the 1-D Laplacian of order 1000, through SciPy's own binding of LAPACK."""
import ctypes

import numpy as np
from scipy.linalg import cholesky_banded, cython_lapack


def routine(name: str) -> int:
    """The address of a routine that SciPy offers to Cython alone."""
    api, capsule = ctypes.pythonapi, ctypes.py_object(cython_lapack.__pyx_capi__[name])
    api.PyCapsule_GetName.restype = ctypes.c_char_p
    api.PyCapsule_GetPointer.restype = ctypes.c_void_p
    return api.PyCapsule_GetPointer(capsule, api.PyCapsule_GetName(capsule))


n = 1000
factor = np.asfortranarray(cholesky_banded(np.array([[2] * n, [-1] * n], complex), lower=True))
order, bandwidth, leading, info = (np.array(value, np.int32) for value in (n, 1, 2, 0))
rcond = np.zeros(1)
arguments = [np.array(b"L"), order, bandwidth, factor, leading, np.array(4.0), rcond, np.zeros(2 * n, complex), np.zeros(n), info]
ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * len(arguments))(routine("zpbcon"))(*(each.ctypes.data for each in arguments))
print(f"{rcond[0]:.4g}")
