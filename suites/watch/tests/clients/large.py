"""Solves systems that are too large to keep: `right` in each storage and order of unknowns, `wrong` on a known fault."""
import ctypes
import itertools
import sys

import numpy as np

lapack = ctypes.CDLL("liblapack.so.3")


def call(routine, options, *arguments):
    def pointer(value):
        return ctypes.byref(ctypes.c_int(value)) if isinstance(value, int) else ctypes.c_void_p(value.ctypes.data)

    lapack[routine](*(letter.encode() for letter in options), *map(pointer, (*arguments, 0)), *[ctypes.c_size_t(1)] * 4)


if sys.argv[1] == "wrong":
    n = 1_000_000
    call("zlatbs_", "LCNN", n, 1, np.tile([1.5 + 0j, -1], n), 2, np.ones(n, complex), np.zeros(1), np.zeros(n))
else:
    n, random = 2100, np.random.default_rng(1)
    values = random.uniform(0, 1e-4, n * n)
    for uplo, trans in itertools.product("UL", "NT"):
        for routine, order, shape in (("dlatps_", n, [values]), ("dlatrs_", n, [values, n]),
                                      ("dlatbs_", 20 * n, [60, values, 70])):
            call(routine, uplo + trans + "UN", order, *shape, random.random(order), np.zeros(1), np.zeros(order))
