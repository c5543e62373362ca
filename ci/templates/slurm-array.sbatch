#!/usr/bin/env bash
#SBATCH --job-name=trisafe
#SBATCH --array=1-20
#SBATCH --cpus-per-task=8
#SBATCH --time=1:00:00
#SBATCH --requeue
# Each task audits one shard into campaign/shard-I-of-20, and a requeued task goes on where it stopped.
# Submit it, and merge when all have ended:
#   job=$(sbatch --parsable slurm-array.sbatch)
#   sbatch --dependency=afterany:$job --wrap 'trisafe report campaign --out campaign'
exec trisafe audit --routine all --cases 50000000 --shard auto --out campaign --resume "$@"
