# The harness needs glibc 2.33, and this is the next that conda-forge builds against.
c_stdlib: [sysroot]
c_stdlib_version: ["2.34"]
