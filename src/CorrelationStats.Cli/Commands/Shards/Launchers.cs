namespace CorrelationStats.Cli;

/// <summary>Finds a process's shard and threads in the environment variables that MPI and Slurm set.</summary>
/// <param name="variable">Looks a variable up.</param>
/// <param name="cores">The cores that the process may run on.</param>
/// <remarks>
/// A process may be one task of a Slurm array, one rank among the processes that were started together, or both. Rank r
/// of R in array task t of T runs shard tR + r of TR. A Slurm job also inherits the variables of whatever submitted
/// it, and those must not count.
/// </remarks>
internal sealed class Launchers(Func<string, string?> variable, int cores)
{
    private const string SlurmRankId = "SLURM_PROCID";
    private const string SlurmJobTasks = "SLURM_NTASKS";
    private const string OpenMpiLocalRanks = "OMPI_COMM_WORLD_LOCAL_SIZE";
    private const string MpichLocalRanks = "MPI_LOCALNRANKS";

    private readonly LauncherVariables _variables = new(variable);

    /// <summary>Asks Slurm whether the job of an id is a task of an array; null for no answer.</summary>
    public Func<string, bool?> IsArrayTask { get; init; } = job => SlurmInquiry.IsArrayTask(job, variable("PATH"));

    /// <summary>Whether the process of an id had the variable of a name when it started.</summary>
    public Func<int, string, bool> StartedWith { get; init; } = SlurmInquiry.StartedWith;

    public Action<string> Warn { get; init; } = _ => { };

    private SlurmStep Step => new(_variables);

    public ShardPlace Find()
    {
        RefuseRankOfSubmitter("OMPI_COMM_WORLD_RANK");
        RefuseRankOfSubmitter(MpichLocalRanks);
        ShardPlace? task = new SlurmArray(_variables, IsArrayTask, Warn).Place();

        // MPI comes first: the Slurm variables that its ranks inherit are those of the script or of a daemon.
        ShardPlace? rank = Rank("Open MPI", "OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE")
            ?? (IsPmiFromSrun() ? null : Rank("MPICH", "PMI_RANK", "PMI_SIZE"))
            ?? SlurmRank(inArray: task is not null);
        ShardPlace? place = task is not null && rank is not null ? Combine(task, rank) : task ?? rank;
        if (place is null)
        {
            throw new InputException("--shard auto found no launcher: "
                + $"none of OMPI_COMM_WORLD_RANK, PMI_RANK, {SlurmRankId} and {SlurmArray.TaskId} is set. "
                + "Start it with mpirun, srun or sbatch --array, or give --shard I/K.");
        }

        return place with { Threads = Threads(rank?.Count ?? 1) };
    }

    /// <summary>The threads of a process whose shard the user gave. No variable makes this fail.</summary>
    public int ThreadsOfGivenShard() => Threads(Step.IsOwn ? _variables.CountIfValid(SlurmStep.TaskCount) ?? 1 : 1);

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
        };
    }

    // Only mpirun sets these variables. If the task that Slurm started had one already, it came with the submission.
    private void RefuseRankOfSubmitter(string name)
    {
        if (_variables.IsSet(name) && _variables.CountIfValid("SLURM_TASK_PID") is { } task && StartedWith(task, name))
        {
            throw new InputException($"--shard auto cannot tell this job's ranks: it inherited {name} "
                + "from the mpirun that submitted it. Submit it from outside mpirun, or give --shard I/K.");
        }
    }

    // srun --mpi=pmi2 repeats its ranks in PMI_ variables, and adds PMI_JOBID. Slurm's own variables say the same,
    // and are set anew in each job.
    private bool IsPmiFromSrun() =>
        _variables.IsSet(SlurmRankId)
        && !_variables.IsSet(MpichLocalRanks)
        && (_variables.IsSet("PMI_JOBID") || Step.IsInherited);

    /// <summary>The rank that one launcher gives; null if that launcher did not start the process.</summary>
    /// <param name="launcher">Its name, for the user.</param>
    /// <param name="rankName">The variable that holds the rank.</param>
    /// <param name="sizeName">The variable that holds the number of ranks.</param>
    private ShardPlace? Rank(string launcher, string rankName, string sizeName)
    {
        if (_variables.Number(rankName) is not { } rank)
        {
            return null;
        }

        int size = _variables.Number(sizeName, least: 1)
            ?? throw new InputException($"--shard auto found {rankName}, but not {sizeName}. Give --shard I/K.");
        if (rank >= size)
        {
            throw new InputException(
                Invariant($"--shard auto found {rankName}={rank}, which is not below {sizeName}={size}."));
        }

        return new(rank, size) { Launcher = launcher };
    }

    private ShardPlace? SlurmRank(bool inArray)
    {
        if (_variables.Number(SlurmRankId) is not { } rank)
        {
            return null;
        }

        // sbatch gives the script itself rank 0 and the job's number of tasks, though it starts only one process.
        bool isBatchScript = rank == 0 && !Step.IsOwn;
        if (!isBatchScript)
        {
            string sizeName = _variables.IsSet(SlurmStep.TaskCount) ? SlurmStep.TaskCount : SlurmJobTasks;
            return Rank("Slurm", SlurmRankId, sizeName);
        }

        if (inArray)
        {
            return null;
        }

        if (_variables.Number(SlurmJobTasks) is > 1 and int tasks)
        {
            throw new InputException(Invariant($"--shard auto is in the script of a Slurm job of {tasks} tasks, ")
                + "where only shard 0 would run. Start it with srun or mpirun, or give --shard I/K.");
        }

        return new(0, 1) { Launcher = "Slurm" };
    }

    // Slurm does not always confine a task to its cores, and gives it one unless asked for more.
    private int Threads(int ranks)
    {
        int onMachine = Math.Min(cores, _variables.CountIfValid("SLURM_CPUS_ON_NODE") ?? cores);
        int? perTask = _variables.CountIfValid("SLURM_CPUS_PER_TASK");
        if ((_variables.CountIfValid(OpenMpiLocalRanks) ?? _variables.CountIfValid(MpichLocalRanks)) is { } localRanks)
        {
            return Math.Clamp(onMachine / localRanks, 1, perTask ?? onMachine);
        }

        return Math.Min(onMachine, perTask ?? (ranks > 1 ? 1 : onMachine));
    }
}
