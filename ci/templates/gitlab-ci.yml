# Add to .gitlab-ci.yml, and adapt the three marked lines.
trisafe:
  image: debian:13
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  variables:
    GIT_DEPTH: "0"
    TRISAFE_URL: https://example.org/trisafe.git # Give trisafe's git address.
    TRISAFE_VERSION: 67315e6eb6aceb1723504d0a8abe146f91d82593
    TRISAFE: /opt/trisafe/build/release/bin/trisafe
    LIBRARY: build/lib/liblapack.so # Name your library.
    CASES: --routine all
  script:
    - apt-get update && apt-get install -y git ca-certificates cmake gfortran make
    - git clone "$TRISAFE_URL" /opt/trisafe && git -C /opt/trisafe checkout -q "$TRISAFE_VERSION" && /opt/trisafe/ci/build
    - |
      build() { cmake -S "$1" -B "$1/build" -DBUILD_SHARED_LIBS=ON && cmake --build "$1/build" --parallel "$(nproc)"; } # Say how to build it.
      build .
      # A merge request is gated against its base. If you commit a baseline, that is used instead.
      if [ ! -f trisafe-baseline.json ]; then
        git config --global --add safe.directory "$PWD"
        git worktree add --force --detach trisafe-base "$CI_MERGE_REQUEST_DIFF_BASE_SHA"
        build trisafe-base
      fi
      gate="$TRISAFE gate --subject $LIBRARY $CASES --out gate --overwrite"
      if [ -f trisafe-baseline.json ]; then
        $gate --baseline trisafe-baseline.json
      else
        $gate --against "trisafe-base/$LIBRARY"
      fi
  artifacts:
    when: always
    paths: [gate]
    reports:
      junit: gate/junit.xml
