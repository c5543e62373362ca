#!/usr/bin/env bash
#SBATCH --job-name=trisafe
#SBATCH --array=1-20
#SBATCH --cpus-per-task=8
#SBATCH --time=1:00:00
#SBATCH --requeue
# Each task audits one shard into campaign/shard-I-of-20, and a requeued task goes on where it stopped.
# So does one that is submitted again, as with --array=7. Keep `shards` equal to the array's length above.
# Submit it, and merge when all have ended:
#   job=$(sbatch --parsable slurm-array.sbatch)
#   sbatch --dependency=afterany:$job --wrap 'trisafe report campaign --out campaign'
shards=20
task=$SLURM_ARRAY_TASK_ID
(($#)) || set -- --routine all --cases 50000000 # Options after the script's name replace these.
exec trisafe audit --shard "$task/$shards" --out "campaign/shard-$task-of-$shards" --resume "$@"
