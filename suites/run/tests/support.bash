# `run` stands in the calls that `watch` sees, so its tests use the same programs and libraries.
load ../../watch/tests/support

WRONG=0.2503
RIGHT=1.996e-06

# is_cured COMMAND...: it prints the Laplacian's estimate, wrongly alone, and rightly under `run` with no remark.
is_cured() {
  expect 0 "$@"
  same "$out" "$WRONG"
  expect 0 trisafe run -- "$@"
  same "$out$err" "$RIGHT"
}

# is_named PATTERN COMMAND...: the program runs as it does alone, and one line says why.
is_named() {
  expect 0 "${@:2}"
  local alone=$out
  expect 0 trisafe run -- "${@:2}"
  same "$out" "$alone"
  matches "$err" "^trisafe run: cannot take $1[^"$'\n'"]*$"
}
