"""Netlib's dlatrs and clatps as a Python port, with the fault that its first argument names."""
import ctypes
import os
import sys

from trisafe_subject import serve

fault, illegal = sys.argv[1:3]
blas = ctypes.CDLL(os.environ["SYSTEM"] + "/blas/libblas.so.3", ctypes.RTLD_GLOBAL)
lapack = ctypes.CDLL(os.environ["SYSTEM"] + "/lapack/liblapack.so.3")


def first_illegal(uplo, trans, diag, normin, n, lda=None):
    rules = [uplo in "UuLl", trans in "NnTtCc", diag in "NnUu", normin in "NnYy", n >= 0, True,
             lda is None or lda >= max(n, 1)]
    return 0 if all(rules) else rules.index(False) + 1


def call(name, real, options, n, a, between, x, scale, cnorm):
    def packed(values, is_complex):
        reals = [part for z in values for part in (z.real, z.imag)] if is_complex else values
        return (real * len(reals))(*reals)

    is_complex = name[0] == "c"
    outputs = [packed(x, is_complex), packed(scale, False), packed(cnorm, False)]
    integers = [ctypes.byref(ctypes.c_int(value)) for value in (n, *between, 0)]
    getattr(lapack, name)(*(letter.encode() for letter in options), integers[0], packed(a, is_complex),
                          *integers[1:-1], *outputs, integers[-1], *[ctypes.c_size_t(1)] * 4)
    x[:] = map(complex, outputs[0][::2], outputs[0][1::2]) if is_complex else outputs[0]
    scale[:], cnorm[:] = outputs[1:]


def clatps(uplo, trans, diag, normin, n, ap, x, scale, cnorm):
    call("clatps_", ctypes.c_float, (uplo, trans, diag, normin), n, ap, [], x, scale, cnorm)


def dlatrs(uplo, trans, diag, normin, n, a, lda, x, scale, cnorm):
    print("chatter")
    if position := first_illegal(uplo, trans, diag, normin, n, lda):
        assert illegal != "none"
        if fault == "panics":
            os.abort()
        if fault == "accepts" or illegal == "info":
            return 0 if fault == "accepts" else -position
        raise ValueError(position)
    call("dlatrs_", ctypes.c_double, (uplo, trans, diag, normin), n, a, [lda], x, scale, cnorm)
    if n == 5 and fault == "raises":
        raise IndexError("off by one")
    if n == 5 and fault == "writes":
        a[0] = 7.0
    if n == 5 and fault == "drops":
        x.pop()
    if n >= 2 and fault == "doubles":
        x[1] *= 2


serve({"dlatrs": dlatrs, "clatps": clatps}, illegal)
