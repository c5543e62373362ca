# Copy to .github/workflows/, set the variable TRISAFE_URL to trisafe's git URL, and adapt the two marked lines.
name: trisafe
on: [push, pull_request]
jobs:
  gate:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - run: apt-get update && apt-get install -y git ca-certificates cmake gfortran make
      - uses: actions/checkout@v4
      - run: cmake -B build -DBUILD_SHARED_LIBS=ON && cmake --build build # Build your library.
      - run: git clone --depth 1 "$TRISAFE_URL" /opt/trisafe && /opt/trisafe/ci/build
        env:
          TRISAFE_URL: ${{ vars.TRISAFE_URL }}
      - run: /opt/trisafe/build/release/bin/trisafe gate --subject build/lib/liblapack.so --baseline trisafe-baseline.json --out gate # Name it.
      - if: always()
        run: cat gate/summary.md >> "$GITHUB_STEP_SUMMARY"
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: trisafe
          path: gate
