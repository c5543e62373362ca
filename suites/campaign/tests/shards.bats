# A campaign in parts: jobs, shards, and the ranks that clusters give.
load ../../tests/support

# bats test_tags=long
@test "the summary is the same for any jobs and shards" {
  audit=(trisafe audit --subject trisafe --subject netlib --cases 1500)
  expect 0 "${audit[@]}" --jobs 1 --out one
  expect 0 "${audit[@]}" --jobs 5 --out five
  for i in 1 2 3; do expect 0 "${audit[@]}" --shard $i/3 --out s$i; done
  TRISAFE_VENDOR_PATH=. expect 0 trisafe report s3 s1 s2 --out merged
  expect 0 trisafe report merged --out merged
  cmp {one,five}/summary.json
  cmp {one,merged}/summary.json
  diff -r {one,merged}/findings

  expect 0 "${audit[@]}" --shard 2/3 --seed 2 --out other
  refuses "shard 2/3 is missing" trisafe report s1 s3 --out x
  refuses "shard 2/3 is repeated" trisafe report s1 s2 s2 s3 --out x
  refuses "shard 2/3 in other does not match s1 (selection.seed: 1 against 2)" trisafe report s1 other s3 --out x
  refuses "holds an earlier run" trisafe report s1 s2 s3 --out one
  truncate -s -9 s2/records/000001.tsv
  refuses "s2/records/000001.tsv: the batch is cut short" trisafe report s1 s2 s3 --out x
  [[ ! -e x ]]
}

@test "everyday cases are sharded and resumed like any others" {
  audit=(trisafe audit --everyday --subject trisafe --family convection,benign --size 2:9 --cases 60)
  expect 0 "${audit[@]}" --out whole
  expect 0 "${audit[@]}" --shard 1/2 --out a
  expect 0 "${audit[@]}" --shard 2/2 --out b
  batches=(a/records/*)
  rm a/summary.json "${batches[-1]}"
  expect 0 trisafe audit --out a --resume
  expect 0 trisafe report a b --out merged
  cmp {whole,merged}/summary.json
  holds whole/summary.json ".cases == 60 + 30 * ($(routine_count) - 1)"
}

# bats test_tags=long
@test "ranks come from Open MPI or Slurm" {
  gate=(trisafe gate --subject netlib --cases 1500)
  # Open MPI 4 would look for ssh.
  mpirun=(mpirun --allow-run-as-root --oversubscribe)
  [[ $(mpirun --version) != *" 4."* ]] || mpirun+=(--mca plm isolated --mca oob_tcp_if_include lo)
  # As in the manual, a rank that finds a breach must not end the others.
  expect 0 "${mpirun[@]}" -np 3 sh -c "${gate[*]} --shard auto --out mpi; [ \$? -le 1 ]"
  [[ -e mpi/shard-3-of-3/summary.json ]]
  for task in 10 12; do
    SLURM_ARRAY_TASK_ID=$task SLURM_ARRAY_TASK_MIN=10 SLURM_ARRAY_TASK_STEP=2 SLURM_ARRAY_TASK_COUNT=2 SLURM_PROCID=0 \
      SLURM_NTASKS=4 attempt "${gate[@]}" --shard auto --out array
  done
  expect 1 "${gate[@]}" --out whole
  expect 1 trisafe report mpi --out mpi
  expect 1 trisafe report array --out merged
  cmp {whole,mpi}/summary.json
  cmp {whole,merged}/summary.json
  refuses "found no rank" env -i "$BUILD/bin/trisafe" "${gate[@]:1}" --shard auto --out x
}

SMALL_GATE=(--subject trisafe --family benign --cases 640)

@test "a batch script without srun runs the whole, and a part says that it is one" {
  export SLURM_PROCID=0 SLURM_NTASKS=4
  expect 0 trisafe gate "${SMALL_GATE[@]}" --shard auto --out whole
  has "$out" "None of 640 cases"
  SLURM_STEP_NUM_TASKS=4 expect 0 trisafe gate "${SMALL_GATE[@]}" --shard auto --out part
  has "$out" "This is shard 1 of 4"
}

@test "shards that start again are merged again" {
  gate=(trisafe gate --subject "$BUILD/lib/libfaulty.so" --family benign --cases 640 --shard auto --out all --overwrite)
  for round in none:0 zeros:1; do
    for rank in 0 1; do FAULT=${round%:*} PMI_RANK=$rank PMI_SIZE=2 expect "${round#*:}" "${gate[@]}"; done
    [[ ! -e all/junit.xml ]]
    expect "${round#*:}" trisafe report all --out all
  done
}

@test "a task that is submitted again keeps its place" {
  # task ID FIRST LAST COUNT FOLDER
  task() {
    SLURM_ARRAY_TASK_ID=$1 SLURM_ARRAY_TASK_MIN=$2 SLURM_ARRAY_TASK_MAX=$3 SLURM_ARRAY_TASK_COUNT=$4 \
      trisafe gate "${SMALL_GATE[@]}" --shard auto --resume --out "$5"
  }
  refuses "part of a larger job array" task 7 7 7 1 none
  refuses "part of a larger job array" task 3 3 7 2 none
  expect 0 task 2 1 20 20 from1
  expect 0 task 2 0 19 20 from0
  expect 0 task 7 7 7 1 from1
  has "$out" "shard 7/20"
  expect 0 task 1 1 3 3 from1
  has "$out" "shard 1/20"
  expect 0 task 7 7 7 1 from0
  has "$out" "shard 8/20"
  SLURM_ARRAY_TASK_ID=7 expect 0 bash "$SOURCE/ci/templates/slurm-array.sbatch" "${SMALL_GATE[@]}"
  has "$out" "shard 7/20"
}
