namespace CorrelationStats.Cli;

/// <summary>Finds a process's shard in the environment variables that MPI and Slurm set.</summary>
/// <param name="variable">Looks a variable up.</param>
/// <param name="cores">The cores that the process may run on.</param>
/// <remarks>
/// A process may be one task of a Slurm array, one rank among the processes that were started together, or both. Rank r
/// of R in array task t of T runs shard tR + r of TR.
/// </remarks>
internal sealed class Launchers(Func<string, string?> variable, int cores)
{
    private const string ArrayTaskId = "SLURM_ARRAY_TASK_ID";
    private const string SlurmRankId = "SLURM_PROCID";
    private const string SlurmJobTasks = "SLURM_NTASKS";
    private const string SlurmStepTasks = "SLURM_STEP_NUM_TASKS";

    public ShardPlace Find()
    {
        ShardPlace? task = SlurmArrayTask();

        // MPI comes first: the Slurm variables that its ranks inherit are those of the script or of a daemon.
        ShardPlace? rank =
            Rank("Open MPI", "OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_LOCAL_SIZE")
            ?? Rank("MPICH", "PMI_RANK", "PMI_SIZE", "MPI_LOCALNRANKS")
            ?? SlurmRank(inArray: task is not null);
        if (task is not null && rank is not null)
        {
            return Combine(task, rank);
        }

        return task ?? rank ?? throw new InputException("--shard auto found no launcher: "
            + $"none of OMPI_COMM_WORLD_RANK, PMI_RANK, {SlurmRankId} and {ArrayTaskId} is set. "
            + "Start it with mpirun, srun or sbatch --array, or give --shard I/K.");
    }

    private static ShardPlace Combine(ShardPlace task, ShardPlace rank)
    {
        if ((long)task.Count * rank.Count > int.MaxValue)
        {
            throw new InputException(
                Invariant($"--shard auto found {task.Count} array tasks of {rank.Count} ranks each, ")
                + Invariant($"but a run has at most {int.MaxValue} shards."));
        }

        return new((task.Index * rank.Count) + rank.Index, task.Count * rank.Count)
        {
            Launcher = $"{task.Launcher} and {rank.Launcher}",
            Threads = rank.Threads,
        };
    }

    /// <summary>The rank that one launcher gives; null if that launcher did not start the process.</summary>
    /// <param name="launcher">Its name, for the user.</param>
    /// <param name="rankName">The variable that holds the rank.</param>
    /// <param name="sizeName">The variable that holds the number of ranks.</param>
    /// <param name="localSizeName">The variable that holds the number of ranks that share this machine.</param>
    private ShardPlace? Rank(string launcher, string rankName, string sizeName, string? localSizeName = null)
    {
        if (Number(rankName) is not { } rank)
        {
            return null;
        }

        int size = Number(sizeName, least: 1)
            ?? throw new InputException($"--shard auto found {rankName}, but not {sizeName}. Give --shard I/K.");
        int? localRanks = localSizeName is null ? null : Number(localSizeName, least: 1);
        int threads = localRanks is null ? AllottedCores(size) : Math.Max(cores / localRanks.Value, 1);
        if (rank >= size)
        {
            throw new InputException(
                Invariant($"--shard auto found {rankName}={rank}, which is not below {sizeName}={size}."));
        }

        return new(rank, size) { Launcher = launcher, Threads = threads };
    }

    private ShardPlace? SlurmRank(bool inArray)
    {
        if (Number(SlurmRankId) is not { } rank)
        {
            return null;
        }

        // sbatch gives the script itself rank 0 and the job's number of tasks, though it starts only one process.
        bool isBatchScript = rank == 0 && !IsStartedBySrun(inArray);
        if (!isBatchScript)
        {
            return Rank("Slurm", SlurmRankId, IsSet(SlurmStepTasks) ? SlurmStepTasks : SlurmJobTasks);
        }

        if (inArray)
        {
            return null;
        }

        if (Number(SlurmJobTasks) is > 1 and int tasks)
        {
            throw new InputException(Invariant($"--shard auto is in the script of a Slurm job of {tasks} tasks, ")
                + "where only shard 0 would run. Start it with srun or mpirun.");
        }

        return new(0, 1) { Launcher = "Slurm", Threads = AllottedCores(ranks: 1) };
    }

    // The steps of srun have numbers from 0; those of a script or an interactive shell have none, or one near 2³².
    private bool IsStartedBySrun(bool inArray)
    {
        if ((variable("SLURM_STEP_ID") ?? variable("SLURM_STEPID")) is { } step)
        {
            return int.TryParse(step, out int number) && number >= 0;
        }

        // A rank with no job around it is not a batch script's, and is taken at its word.
        bool isInJob = inArray || IsSet("SLURM_JOB_ID");
        return IsSet(SlurmStepTasks) || !isInJob;
    }

    /// <summary>The place of this task in an array whose ids are first, first + step, first + 2 step, …</summary>
    private ShardPlace? SlurmArrayTask()
    {
        if (Number(ArrayTaskId) is not { } id)
        {
            return null;
        }

        long first = Number("SLURM_ARRAY_TASK_MIN") ?? 0;
        long step = Number("SLURM_ARRAY_TASK_STEP", least: 1) ?? 1;
        long? countFromRange = Number("SLURM_ARRAY_TASK_MAX") is { } last ? ((last - first) / step) + 1 : null;
        long count = Number("SLURM_ARRAY_TASK_COUNT", least: 1) ?? countFromRange ?? throw new InputException(
            $"--shard auto found {ArrayTaskId}, but neither SLURM_ARRAY_TASK_COUNT nor SLURM_ARRAY_TASK_MAX. "
            + "Give --shard I/K.");

        // A list such as --array=1,5,6 has fewer tasks than its range, and gives a task no index.
        (long index, long remainder) = Math.DivRem(id - first, step);
        bool isEvenRange = count == (countFromRange ?? count) && count <= int.MaxValue;
        bool isInRange = remainder == 0 && index >= 0 && index < count;
        if (!isEvenRange || !isInRange)
        {
            throw new InputException(
                Invariant($"--shard auto cannot place task {id} in a Slurm array of {count} tasks from {first} ")
                + "that is not one even range. Submit the whole range, in which finished shards are skipped, "
                + "or give --shard I/K.");
        }

        return new((int)index, (int)count) { Launcher = "a Slurm array", Threads = AllottedCores(ranks: 1) };
    }

    // Slurm does not always confine a task to its cores, and gives it one unless asked for more.
    private int AllottedCores(int ranks)
    {
        if (Number("SLURM_CPUS_PER_TASK", least: 1) is { } asked)
        {
            return Math.Min(cores, asked);
        }

        return ranks > 1 ? 1 : Math.Min(cores, Number("SLURM_CPUS_ON_NODE", least: 1) ?? cores);
    }

    private bool IsSet(string name) => !string.IsNullOrEmpty(variable(name));

    private int? Number(string name, int least = 0) =>
        IsSet(name) ? Numbers.Whole($"--shard auto: {name}", variable(name)!, least) : null;
}
