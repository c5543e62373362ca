# Copy to .github/workflows/, set the variable TRISAFE_URL to trisafe's git URL, and adapt the two marked lines.
name: trisafe
on: [push, pull_request]
jobs:
  gate:
    runs-on: ubuntu-latest
    container: debian:12
    env:
      TRISAFE_URL: ${{ vars.TRISAFE_URL }}
      TRISAFE_VERSION: v1.1.0
      TRISAFE: /opt/trisafe/build/release/bin/trisafe
      LIBRARY: build/lib/liblapack.so # Name your library.
    steps:
      - run: apt-get update && apt-get install -y git ca-certificates cmake gfortran make
      - uses: actions/checkout@v4
      - run: cmake -B build -DBUILD_SHARED_LIBS=ON && cmake --build build --parallel "$(nproc)" # Build it.
      - run: git clone --depth 1 --branch "$TRISAFE_VERSION" "$TRISAFE_URL" /opt/trisafe && /opt/trisafe/ci/build
      - run: |
          gate="$TRISAFE gate --subject $LIBRARY"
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
