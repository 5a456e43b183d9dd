namespace CorrelationStats.Cli;

/// <summary>Finds a process's shard in the variables that MPI and Slurm set.</summary>
/// <param name="variable">Looks a variable up.</param>
/// <param name="cores">The cores that the process may run on.</param>
internal sealed class Launchers(Func<string, string?> variable, int cores)
{
    private const string ArrayTask = "SLURM_ARRAY_TASK_ID", SlurmRank = "SLURM_PROCID";

    public ShardPlace Find()
    {
        // MPI comes first: the Slurm variables that its ranks inherit are those of the script or of a daemon.
        ShardPlace? task = SlurmArray();
        ShardPlace? rank = Rank("Open MPI", "OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_LOCAL_SIZE")
            ?? Rank("MPICH", "PMI_RANK", "PMI_SIZE", "MPI_LOCALNRANKS")
            ?? SlurmTask(inArray: task is not null);
        if (task is null || rank is null)
        {
            return task ?? rank ?? throw new InputException(
                $"--shard auto found no launcher: none of OMPI_COMM_WORLD_RANK, PMI_RANK, {SlurmRank} and {ArrayTask} is set. Start it with mpirun, srun or sbatch --array, or give --shard I/K.");
        }

        return (long)task.Count * rank.Count > int.MaxValue
            ? throw new InputException(Invariant($"--shard auto found {task.Count} array tasks of {rank.Count} ranks each, but a run has at most {int.MaxValue} shards."))
            : new(task.Index * rank.Count + rank.Index, task.Count * rank.Count) { Launcher = $"{task.Launcher} and {rank.Launcher}", Threads = rank.Threads };
    }

    private ShardPlace? Rank(string launcher, string rankName, string sizeName, string? localSizeName = null)
    {
        if (Number(rankName) is not { } rank)
        {
            return null;
        }

        int size = Number(sizeName, least: 1) ?? throw new InputException($"--shard auto found {rankName}, but not {sizeName}. Give --shard I/K.");
        int threads = localSizeName is not null && Number(localSizeName, least: 1) is { } neighbours ? Math.Max(cores / neighbours, 1) : Allotted(size);
        return rank < size
            ? new(rank, size) { Launcher = launcher, Threads = threads }
            : throw new InputException(Invariant($"--shard auto found {rankName}={rank}, which is not below {sizeName}={size}."));
    }

    private ShardPlace? SlurmTask(bool inArray)
    {
        if (Number(SlurmRank) is not { } rank)
        {
            return null;
        }

        // sbatch gives the script itself rank 0 and the job's number of tasks, though it starts only one process.
        // The steps of srun have numbers from 0; those of a script or an interactive shell have none, or one near 2³².
        string? step = variable("SLURM_STEP_ID") ?? variable("SLURM_STEPID");
        bool stepSize = Has("SLURM_STEP_NUM_TASKS");
        bool isScript = rank == 0 && (step is null
            ? !stepSize && (inArray || Has("SLURM_JOB_ID"))
            : !(int.TryParse(step, out int number) && number >= 0));
        if (!isScript)
        {
            return Rank("Slurm", SlurmRank, stepSize ? "SLURM_STEP_NUM_TASKS" : "SLURM_NTASKS");
        }

        return inArray ? null
            : Number("SLURM_NTASKS") is > 1 and int tasks ? throw new InputException(
                Invariant($"--shard auto is in the script of a Slurm job of {tasks} tasks, where only shard 0 would run. Start it with srun or mpirun."))
            : new(0, 1) { Launcher = "Slurm", Threads = Allotted(1) };
    }

    private ShardPlace? SlurmArray()
    {
        if (Number(ArrayTask) is not { } id)
        {
            return null;
        }

        long least = Number("SLURM_ARRAY_TASK_MIN") ?? 0, step = Number("SLURM_ARRAY_TASK_STEP", least: 1) ?? 1;
        int? most = Number("SLURM_ARRAY_TASK_MAX");
        long count = Number("SLURM_ARRAY_TASK_COUNT", least: 1) ?? (most - least) / step + 1
            ?? throw new InputException($"--shard auto found {ArrayTask}, but neither SLURM_ARRAY_TASK_COUNT nor SLURM_ARRAY_TASK_MAX. Give --shard I/K.");
        (long index, long offStep) = Math.DivRem(id - least, step);
        return index < 0 || offStep != 0 || index >= count || count > int.MaxValue || (most is { } last && (last - least) / step + 1 != count)
            ? throw new InputException(Invariant(
                $"--shard auto cannot place task {id} in a Slurm array of {count} tasks from {least} that is not one even range. Submit the whole range, in which finished shards are skipped, or give --shard I/K."))
            : new((int)index, (int)count) { Launcher = "a Slurm array", Threads = Allotted(1) };
    }

    // Slurm does not always confine a task to its cores, and gives it one unless asked for more.
    private int Allotted(int ranks) =>
        Math.Min(cores, Number("SLURM_CPUS_PER_TASK", least: 1) ?? (ranks > 1 ? 1 : Number("SLURM_CPUS_ON_NODE", least: 1) ?? cores));

    private bool Has(string name) => !string.IsNullOrEmpty(variable(name));

    private int? Number(string name, int least = 0) => Has(name) ? Numbers.Whole($"--shard auto: {name}", variable(name)!, least) : null;
}
