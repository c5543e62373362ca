"""Prints zpbcon's estimate for the 1-D Laplacian of order 1000, from the LAPACK that is named."""
import ctypes
import sys

lapack = ctypes.CDLL(sys.argv[1])
n = 1000
band = (ctypes.c_double * (4 * n))(*[2, 0, -1, 0] * n)
work = (ctypes.c_double * (4 * n))()
real_work = (ctypes.c_double * n)()
rcond, info, length = ctypes.c_double(), ctypes.c_int(), ctypes.c_size_t(1)
matrix = [b"L", ctypes.byref(ctypes.c_int(n)), ctypes.byref(ctypes.c_int(1)), band, ctypes.byref(ctypes.c_int(2))]
lapack.zpbtrf_(*matrix, ctypes.byref(info), length)
lapack.zpbcon_(*matrix, ctypes.byref(ctypes.c_double(4)), ctypes.byref(rcond), work, real_work, ctypes.byref(info), length)
print(f"{rcond.value:.4g}")
