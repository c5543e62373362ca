"""Calls dlatrs3 after a workspace query, on three columns that lie apart. The first row is near 2 to the given power."""
import ctypes
import sys

dlatrs3 = ctypes.CDLL("liblapack.so.3").dlatrs3_
a = (ctypes.c_double * 4)(2.0 ** (int(sys.argv[1]) - 1), float("nan"), 2.0 ** int(sys.argv[1]), 1)
x = (ctypes.c_double * 9)(0, 0, 77, 0, 0, 77, 1, 0, 77)
scales, norms, work, info = (ctypes.c_double * 3)(), (ctypes.c_double * 2)(), (ctypes.c_double * 99)(), ctypes.c_int()
for length in (-1, 99):
    n, count, lda, ldx, lwork = (ctypes.byref(ctypes.c_int(value)) for value in (2, 3, 2, 3, length))
    dlatrs3(b"U", b"N", b"N", b"N", n, count, a, lda, x, ldx, scales, norms, work, lwork, ctypes.byref(info),
            *[ctypes.c_size_t(1)] * 4)
    print(info.value, work[0], list(scales), list(x))
