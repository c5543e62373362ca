# Copy to .github/workflows/, and adapt the three marked lines.
name: trisafe
on: [push, pull_request]
jobs:
  gate:
    runs-on: ubuntu-latest
    container: debian:13
    env:
      TRISAFE_URL: https://example.org/trisafe.git # Give trisafe's git address.
      TRISAFE_VERSION: 0fa9c49d6ee266dda9290bbfe385615099d43f40
      TRISAFE: /opt/trisafe/build/release/bin/trisafe
      LIBRARY: build/lib/liblapack.so # Name your library.
    steps:
      - run: apt-get update && apt-get install -y git ca-certificates cmake gfortran make
      - uses: actions/checkout@v4
      - run: cmake -B build -DBUILD_SHARED_LIBS=ON && cmake --build build --parallel "$(nproc)" # Build it.
      - run: git clone "$TRISAFE_URL" /opt/trisafe && git -C /opt/trisafe checkout -q "$TRISAFE_VERSION" && /opt/trisafe/ci/build
      - run: |
          gate="$TRISAFE gate --subject $LIBRARY --routine all"
          if [ -f trisafe-baseline.json ]; then
            $gate --baseline trisafe-baseline.json --out gate --overwrite
          else
            $gate --baseline trisafe-baseline.json --update-baseline --out first-run --overwrite
            echo "No baseline yet, so every fault counts. To accept those above, commit trisafe-baseline.json from the artifacts."
            $gate --out gate --overwrite
          fi
      - if: always()
        run: '[ ! -f gate/summary.md ] || cat gate/summary.md >> "$GITHUB_STEP_SUMMARY"'
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: trisafe
          path: |
            gate
            trisafe-baseline.json
