# Copy to .github/workflows/, and adapt the three marked lines.
name: trisafe
on: pull_request
jobs:
  gate:
    runs-on: ubuntu-latest
    container: debian:13
    env:
      TRISAFE_URL: https://example.org/trisafe.git # Give trisafe's git address.
      TRISAFE_VERSION: 67315e6eb6aceb1723504d0a8abe146f91d82593
      TRISAFE: /opt/trisafe/build/release/bin/trisafe
      LIBRARY: build/lib/liblapack.so # Name your library.
      CASES: --routine all
    steps:
      - run: apt-get update && apt-get install -y git ca-certificates cmake gfortran make
      # What is checked out is the pull request merged into its base, which is then the first parent.
      - uses: actions/checkout@v4
        with:
          fetch-depth: 2
      - run: git clone "$TRISAFE_URL" /opt/trisafe && git -C /opt/trisafe checkout -q "$TRISAFE_VERSION" && /opt/trisafe/ci/build
      - run: |
          build() { cmake -S "$1" -B "$1/build" -DBUILD_SHARED_LIBS=ON && cmake --build "$1/build" --parallel "$(nproc)"; } # Say how to build it.
          build .
          # A pull request is gated against its base. If you commit a baseline, that is used instead.
          if [ ! -f trisafe-baseline.json ]; then
            git config --global --add safe.directory "$PWD"
            git worktree add --force --detach trisafe-base HEAD^
            build trisafe-base
          fi
          gate="$TRISAFE gate --subject $LIBRARY $CASES --out gate --overwrite"
          if [ -f trisafe-baseline.json ]; then
            $gate --baseline trisafe-baseline.json
          else
            $gate --against "trisafe-base/$LIBRARY"
          fi
      - if: always()
        run: '[ ! -f gate/summary.md ] || cat gate/summary.md >> "$GITHUB_STEP_SUMMARY"'
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: trisafe
          path: gate
