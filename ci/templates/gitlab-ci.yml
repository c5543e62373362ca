# Add to .gitlab-ci.yml, set the variable TRISAFE_URL to trisafe's git URL, and adapt the two marked lines.
trisafe:
  image: debian:12
  variables:
    TRISAFE_VERSION: v1.1.0
    TRISAFE: /opt/trisafe/build/release/bin/trisafe
    LIBRARY: build/lib/liblapack.so # Name your library.
  script:
    - apt-get update && apt-get install -y git ca-certificates cmake gfortran make
    - cmake -B build -DBUILD_SHARED_LIBS=ON && cmake --build build --parallel "$(nproc)" # Build it.
    - git clone --depth 1 --branch "$TRISAFE_VERSION" "$TRISAFE_URL" /opt/trisafe && /opt/trisafe/ci/build
    - |
      gate="$TRISAFE gate --subject $LIBRARY"
      if [ -f trisafe-baseline.json ]; then
        $gate --baseline trisafe-baseline.json --out gate --overwrite
      else
        $gate --baseline trisafe-baseline.json --update-baseline --out first-run --overwrite
        echo "No baseline yet, so every fault counts. To accept those above, commit trisafe-baseline.json from the artifacts."
        $gate --out gate --overwrite
      fi
  artifacts:
    when: always
    paths: [gate, trisafe-baseline.json]
    reports:
      junit: gate/junit.xml
