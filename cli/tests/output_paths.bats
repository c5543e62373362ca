# What a descriptor, a device, a pipe or a link leads to is written through, and never replaced.
# bats file_tags=quick
load ../../suites/tests/support

setup() {
  enter_scratch_folder
  echo 2 >A.csv
}

SOLVE='trisafe solve A.csv --routine auto --output'
X='%%MatrixMarket matrix array real general
% op(A) x = s b with s = 1 (0x1p+0)
1 1
0.5'

@test "x is appended to a log, and all else goes to standard error" {
  ln -s /dev/stdout link
  ln -s /dev/fd folder
  for name in /dev/stdout - /dev/fd/1 /proc/self/fd/1 link folder/1 log '/dev/fd/3 3>&1'; do
    echo before >log
    expect 0 bash -c ">>log $SOLVE $name"
    printf '%s\n' before "$X" | diff - log
    has "$err" pass
  done
  expect 0 bash -ec "echo before; $SOLVE /dev/stdout; echo after"
  same "$out" before$'\n'"$X"$'\n'after
  $SOLVE /dev/stdout | diff - <(echo "$X")
}

@test "other streams leave the verdict on standard output" {
  mkfifo pipe
  for name in '/dev/stderr 2>>log' '/dev/fd/7 7>>log' '/proc/$$/fd/8' pipe; do
    echo before >log
    expect 0 bash -ec "exec 8>>log; cat pipe >>log & exec 9>pipe; $SOLVE $name; exec 9>&-; wait"
    has "$out" pass
    printf '%s\n' before "$X" | diff - log
    [[ -p pipe ]]
  done
}

@test "what cannot be written through is refused before the work" {
  printf kept >kept
  ln -s loop loop
  refuses "descriptor 0 is not open for writing" $SOLVE /dev/stdin <kept
  refuses "descriptor 99 is not open" $SOLVE /dev/fd/99
  refuses "symbolic links" $SOLVE loop
  refuses "the same file" bash -c "$SOLVE - --save-case /dev/fd/1 >>kept"
  refuses "is an input file" bash -c "$SOLVE - >>A.csv"
  refuses "is a stream" bash -c 'trisafe gate --subject trisafe --baseline /dev/stdout --update-baseline >>kept'
  printf kept | cmp - kept
}

@test "cases go through standard output alone" {
  printf '%s\n' '%%MatrixMarket matrix array complex general' '1 1' '3e38 3e38' >huge.mtx
  trisafe solve huge.mtx --subject netlib --save-case /dev/stdout | cat >case.json
  holds case.json '.n == 1'
  for words in - '/dev/stdout --overwrite'; do
    echo 7 >log
    trisafe shrink case.json --out $words >>log
    same "$(head -n 1 log)" 7
    tail -n +2 log >appended.json
    holds appended.json '.n == 1'
  done
}

@test "a redrawn run keeps its links" {
  expect 0 trisafe gate --subject trisafe --family benign --size 1:2 --cases 5 --no-corpus --csv --out run
  for name in cases.csv summary.md; do
    mv run/$name first-$name
    ln -s ../$name run/$name
  done
  expect 0 trisafe report run --out run --csv
  [[ -L run/cases.csv && -L run/summary.md && -s summary.md ]]
  cmp cases.csv first-cases.csv
}
