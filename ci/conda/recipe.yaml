# Builds the checkout that holds it:  rattler-build build --recipe ci/conda --channel conda-forge
package:
  name: trisafe
  version: 1.2.0

source:
  - path: ../..
  # conda-forge has no package of this header. Debian's copy has the same bytes, and serves where GitHub is out of reach.
  - url:
      - https://raw.githubusercontent.com/kainjow/Mustache/v4.1/mustache.hpp
      - file:///usr/include/kainjow/mustache.hpp
    sha256: 6a07bd8c31be6bb3eae6df98b12f89df8931604bd890e8bba59298a68b89ff29
    target_directory: mustache/kainjow

build:
  skip: not linux
  dynamic_linking:
    # Relocation would give the worker a run path that also holds for the libraries that it judges.
    binary_relocation: [bin/*, lib/*]
  script:
    - cmake -S . --preset release ${CMAKE_ARGS} -DMUSTACHE_INCLUDE_DIR="${SRC_DIR}/mustache"
    - cmake --build build/release --parallel "${CPU_COUNT}"
    - cmake --install build/release --strip

requirements:
  build:
    - ${{ compiler('c') }}
    - ${{ compiler('cxx') }}
    - ${{ stdlib('c') }}
    - cmake
    - ninja
    - pkg-config
  host:
    - cereal
    - cli11
    - fmt
    - gmp
    - libarchive
    - libboost-headers
    - libhwy
    - libiconv
    - liblapacke * *netlib  # Only this build has the header.
    - libmatio
    - mpfr
    - nlohmann_json
    - openssl
    - pugixml
    - rapidcheck
    - utfcpp
    - zlib
  # Only their headers are needed. So installing trisafe leaves an environment's choice of LAPACK alone.
  ignore_run_exports:
    from_package: [libhwy, liblapacke]
  run_exports:
    - ${{ pin_subpackage('trisafe', upper_bound='x') }}

tests:
  - script:
      - trisafe replay --subject trisafe
      - trisafe run -- true

about:
  summary: Overflow-safe triangular solver, and a harness that audits LAPACK's
