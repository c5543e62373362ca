# Mistakes on the command line, and the help that it gives.
# bats file_tags=quick
load ../../suites/tests/support

@test "a mistake gets one line and status 2" {
  refuses "no command" trisafe
  refuses "unknown argument 'audti'" trisafe audti
  refuses "unknown argument '--case'" trisafe audit --case 5
  refuses "unknown argument '--subjet'" trisafe gate --subjet netlib
  refuses "--subject is required" trisafe gate
  refuses "unknown family 'bening'" trisafe audit --family bening
  refuses "unknown subject 'netlb'" trisafe audit --subject netlb
  refuses "unknown routine" trisafe audit --routine cgemm
  refuses "--size must be" trisafe audit --size 9:3
  refuses "--size goes up to" trisafe audit --size 1:9999
  refuses "--cases must be a number" trisafe audit --cases -5
  refuses "--jobs must be" trisafe audit --jobs 0
  refuses "--shard must be" trisafe audit --shard 4/3
  refuses "no case to run" trisafe gate --subject trisafe --cases 0
  refuses "no case to run" trisafe gate --subject trisafe --family empty --size 2:3
  refuses empty trisafe gate --subject ''
  refuses empty trisafe gate --subject trisafe --baseline ''
  refuses --contract trisafe gate --subject trisafe --contract loose
  refuses "make it with --update-baseline" trisafe gate --subject trisafe --baseline absent.json
  refuses "cannot run the target" trisafe gate --subject trisafe,target=vax
  refuses "needs --out" trisafe audit --resume
  refuses "absent.json: cannot read" trisafe replay absent.json
  refuses "not a run's folder" trisafe report . --out x
  refuses "no list of 'vendors'" trisafe list vendors
  TRISAFE_CORPUS=absent refuses "there is no corpus" trisafe gate --subject trisafe
}

@test "list and help explain the rest" {
  expect 0 trisafe list
  has "$out" openblas64 kahan "depends on the installed library" nonzero-scale
  expect 0 trisafe gate --help
  has "$out" --update-baseline
  expect 0 trisafe --version
  matches "$out" '^trisafe [0-9]+\.[0-9]+\.[0-9]+$'
}

# bats test_tags=quick
@test "a setting that suits no subject is honoured or refused" {
  gate=(trisafe gate --subject trisafe --family benign --cases 5)
  refuses "'blas' does not apply to the subject trisafe" "${gate[@]}" --blas netlib
  expect 0 "${gate[@]}" --env A=1 --out run
  holds run/campaign.json '.campaign.subjects[0].argument == "trisafe,env=A=1"'
  expect 0 "${gate[@]}" --subject netlib --blas netlib
}

# bats test_tags=quick
@test "help that cannot be written, and a program without its dashes, are errors" {
  refuses "cannot write to standard output" bash -c 'trisafe --help >/dev/full'
  refuses "cannot write to standard output" bash -c 'trisafe --version >/dev/full'
  refuses "trisafe watch -- ./program" trisafe watch ./program
}

# bats test_tags=quick
@test "a dumb terminal gets no escape sequence" {
  for pair in xterm:has dumb:lacks; do
    TERM=${pair%:*} expect 0 script -qec 'trisafe hunt --subject trisafe --seconds 1.5' /dev/null </dev/null
    "${pair#*:}" "$out" $'\e['
  done
}
