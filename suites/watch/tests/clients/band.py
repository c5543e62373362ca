"""Prints x(1) of a zlatbs call that netlib gets wrong, from the LAPACK that is named. It is -0.5."""
import ctypes
import sys

order, one = ctypes.byref(ctypes.c_int(2)), ctypes.byref(ctypes.c_int(1))
band = (ctypes.c_double * 8)(2, 0, 1, 0, 1, 0, 0, 0)
# A right-hand side this large takes the guarded path.
x = (ctypes.c_double * 4)(0, 0, 2.0**1000, 0)
scale, norms, info = ctypes.c_double(), (ctypes.c_double * 2)(), ctypes.c_int()
ctypes.CDLL(sys.argv[1]).zlatbs_(b"L", b"T", b"N", b"N", order, one, band, order, x, ctypes.byref(scale), norms,
                                 ctypes.byref(info), *[ctypes.c_size_t(1)] * 4)
print(x[0] / x[2])
