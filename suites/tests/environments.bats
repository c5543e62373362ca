# The LAPACK of a conda environment, a virtual environment or a Python. Debian's libraries are laid out as theirs are.
load support

FEW=(--cases 200 --no-corpus --no-shrink --overwrite --out run)

# make_conda FOLDER: with netlib, in files of its own.
make_conda() {
  mkdir -p "$1"/{conda-meta,lib}
  cp "$SYSTEM/lapack/liblapack.so.3" "$1/lib/liblapack.so.3.11.0"
  cp "$SYSTEM/blas/libblas.so.3" "$1/lib/libblas.so.3.11.0"
  for name in lapack blas; do ln -s "lib$name.so.3.11.0" "$1/lib/lib$name.so.3"; done
}

# bats test_tags=quick
@test "the active environment's library is listed and audited beside the system's" {
  make_conda "my work"
  CONDA_PREFIX="$PWD/my work" expect 0 trisafe list subjects
  matches "$out" "conda/my work +$PWD/my work/lib/liblapack.so.3.11.0, from the active conda environment" "netlib +/usr[^"$'\n'"]*the system's"
  CONDA_PREFIX="$PWD/my work" expect 0 trisafe audit "${FEW[@]}"
  has "$(head -n 12 <<<"$out")" "your conda environment's, from $PWD/my work/lib/liblapack" "the system's, from $SYSTEM/lapack/"
  lacks "$out" "Only the system's"
  holds run/summary.json '.campaign.subjects[2] | .name == "conda/my work" and any(.files[]; .path | endswith("work/lib/libblas.so.3.11.0"))'
  # What it prints names files, so it serves after the environment is left.
  expect 1 trisafe gate --subject "$(jq -r '.campaign.subjects[2].argument' run/summary.json)" "${FEW[@]}"
  CONDA_PREFIX="$PWD/my work" expect 1 trisafe gate --subject "conda/my work" "${FEW[@]}"
}

@test "an audit says when only the system's libraries were judged" {
  mkdir -p bare/conda-meta
  CONDA_PREFIX=$PWD/bare expect 0 trisafe audit "${FEW[@]}"
  has "$err" "the active conda environment $PWD/bare has no LAPACK of its own"
  has "$out" "Only the system's libraries were judged"
  refuses "the environment bare has no LAPACK of its own" trisafe gate --subject bare
  refuses "is a folder, and no environment" trisafe gate --subject bare/conda-meta
}

@test "a folder stands for its libraries, with those of its wheels" {
  make_conda work
  expect 1 trisafe gate --subject work/,ftz --blas openblas "${FEW[@]}"
  has "$out" "conda/work: " "flush-to-zero" openblas-pthread
  expect 0 trisafe gate --subject netlib --against work "${FEW[@]}"
  wheels=work/lib/python3.13/site-packages/scipy.libs
  mkdir -p $wheels
  cp "$SYSTEM/lapack64/liblapack64.so.3" $wheels/libscipy_openblas-1a2b.so
  expect 1 trisafe gate --subject work "${FEW[@]}"
  holds run/summary.json '[.campaign.subjects[] | [.name, .integer_bits]] == [["conda/work", 32], ["conda/work/scipy", 64]]'
  refuses "work has 2 libraries, and only one will do here; choose $PWD/work/lib/liblapack.so.3" trisafe hunt --subject work
  mkdir -p anaconda/{conda-meta,lib}
  touch anaconda/lib/{libmkl_rt.so.2,libopenblas.so.0}
  CONDA_PREFIX=anaconda expect 0 trisafe list subjects
  matches "$out" "conda/anaconda +[^ ]*libmkl_rt.so.2" "conda/anaconda/openblas +[^ ]*libopenblas.so.0"
}

@test "the vendor path finds an environment's netlib, and takes no other library for it" {
  make_conda work
  TRISAFE_VENDOR_PATH=work/lib expect 1 trisafe gate --subject netlib "${FEW[@]}"
  has "$out" "from $PWD/work/lib/liblapack" "from $PWD/work/lib/libblas"
  ln -sf "$SYSTEM/libopenblas.so.0" work/lib/libblas.so.3
  TRISAFE_VENDOR_PATH=work/lib refuses "netlib's BLAS does not lie beside" trisafe gate --subject netlib,blas=netlib
  ln -sf "$SYSTEM/libopenblas.so.0" work/lib/liblapack.so.3
  for folder in work/lib "$SYSTEM/openblas-pthread"; do
    TRISAFE_VENDOR_PATH=$folder refuses "netlib is not installed" trisafe gate --subject netlib
  done
}

@test "a Python says which library its NumPy and SciPy load" {
  echo "raise SystemExit('the folder is not to be searched')" >numpy.py
  for vendor in lapack openblas-pthread; do
    LD_LIBRARY_PATH=$SYSTEM/$vendor:$SYSTEM/blas expect 1 trisafe gate --subject "$PYTHON" "${FEW[@]}"
    has "$out" "python/scipy+numpy: LAPACK" "from $SYSTEM/$vendor/liblapack.so.3"
  done
  PATH=${PYTHON%/*}:$PATH expect 0 trisafe gate --subject "${PYTHON##*/}" --against "$PYTHON" "${FEW[@]}"
}

@test "a Python that cannot tell gets an error with the cause" {
  # make_python COMMAND
  make_python() { printf '#!/bin/sh\n%s\n' "$1" >python3 && chmod +x python3; }
  make_python "exec $PYTHON -S \"\$@\""
  refuses "./python3 has neither NumPy nor SciPy" trisafe gate --subject ./python3
  mkdir scipy
  echo "raise ImportError('libgfortran is missing')" >scipy/__init__.py
  PYTHONPATH=$PWD refuses "scipy cannot be imported: libgfortran is missing" trisafe gate --subject ./python3
  make_python "echo first; echo 'no such version' >&2; exit 3"
  refuses "./python3 failed when it was asked for its LAPACK: no such version" trisafe gate --subject ./python3
  refuses "cannot run python2.1: No such file" trisafe gate --subject python2.1
}

# MKL is not free, so netlib stands in its place, with MKL's way to tell its version and to load its kernels.
@test "MKL is named with its kernels, also by one of its layers, and an earlier baseline still fits" {
  mkdir mkl
  cc -shared -x c /dev/null -o mkl/libmkl_avx2.so.3
  cp mkl/libmkl_{avx2,intel_lp64}.so.3
  refuses "is one layer of MKL" trisafe gate --subject mkl/libmkl_intel_lp64.so.3
  refuses "is a part of MKL that has none of LAPACK's names" trisafe gate --subject mkl/libmkl_avx2.so.3
  cc -shared -fPIC -include dlfcn.h -include string.h -x c - -x none -o mkl/libmkl_rt.so.3 -Wl,-u,clatps_,-u,ilaver_ \
    "$SYSTEM/liblapack_pic.a" "$SYSTEM/blas/libblas.so.3" -lgfortran -lm <<<"
    void MKL_Get_Version_String(char* text) { strcpy(text, \"Math Kernel Library Version 2026.1-Product Build 1\"); }
    void daxpy_(void) { dlopen(\"$PWD/mkl/libmkl_avx2.so.3\", RTLD_NOW); }"
  gate=(trisafe gate --subject mkl/libmkl_intel_lp64.so.3 --baseline known/ "${FEW[@]}")
  expect 0 "${gate[@]}" --update-baseline
  matches "$out" "MKL 2026.1 with avx2 kernels"
  sed -i 's/2026.1 with avx2 kernels/2026.1-Product/' known/*.json
  expect 0 "${gate[@]}"
  same "$err" ""
  sed -i 's/2026.1-Product/2026.1 with avx512 kernels/' known/*.json
  refuses "has no baseline for" "${gate[@]}"
}
