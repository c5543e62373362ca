# Add to .gitlab-ci.yml, set the variable TRISAFE_URL to trisafe's git URL, and adapt the two marked lines.
trisafe:
  image: debian:12
  script:
    - apt-get update && apt-get install -y git ca-certificates cmake gfortran make
    - cmake -B build -DBUILD_SHARED_LIBS=ON && cmake --build build # Build your library.
    - git clone --depth 1 "$TRISAFE_URL" /opt/trisafe && /opt/trisafe/ci/build
    - /opt/trisafe/build/release/bin/trisafe gate --subject build/lib/liblapack.so --baseline trisafe-baseline.json --out gate # Name it.
  artifacts:
    when: always
    paths: [gate]
    reports:
      junit: gate/junit.xml
