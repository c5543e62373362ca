# Add to .gitlab-ci.yml, and adapt the three marked lines.
trisafe:
  image: debian:13
  variables:
    TRISAFE_URL: https://example.org/trisafe.git # Give trisafe's git address.
    TRISAFE_VERSION: 0fa9c49d6ee266dda9290bbfe385615099d43f40
    TRISAFE: /opt/trisafe/build/release/bin/trisafe
    LIBRARY: build/lib/liblapack.so # Name your library.
  script:
    - apt-get update && apt-get install -y git ca-certificates cmake gfortran make
    - cmake -B build -DBUILD_SHARED_LIBS=ON && cmake --build build --parallel "$(nproc)" # Build it.
    - git clone "$TRISAFE_URL" /opt/trisafe && git -C /opt/trisafe checkout -q "$TRISAFE_VERSION" && /opt/trisafe/ci/build
    - |
      gate="$TRISAFE gate --subject $LIBRARY --routine all"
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
