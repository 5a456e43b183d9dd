namespace CorrelationStats.Cli;

/// <summary>Finds the place of a job in its Slurm array.</summary>
/// <param name="variables">The job's environment.</param>
/// <param name="isArrayTask">Asks Slurm whether the job of an id is a task of an array; null for no answer.</param>
/// <param name="warn">Tells the user of a doubt.</param>
internal sealed class SlurmArray(LauncherVariables variables, Func<string, bool?> isArrayTask, Action<string> warn)
{
    public const string TaskId = "SLURM_ARRAY_TASK_ID";

    /// <summary>The place among evenly spaced task ids; null if the job is not in an array.</summary>
    public ShardPlace? Place()
    {
        int? last = variables.IsSet(TaskId) ? variables.Number("SLURM_ARRAY_TASK_MAX") : null;
        if (variables.Number(TaskId) is not { } id || IsInherited(isLastTask: id == last))
        {
            return null;
        }

        long first = variables.Number("SLURM_ARRAY_TASK_MIN") ?? 0;
        long step = variables.Number("SLURM_ARRAY_TASK_STEP", least: 1) ?? 1;
        long? span = last - first;
        long count = variables.Number("SLURM_ARRAY_TASK_COUNT", least: 1) ?? (span / step) + 1
            ?? throw new InputException(
                $"--shard auto found {TaskId}, but neither SLURM_ARRAY_TASK_COUNT nor SLURM_ARRAY_TASK_MAX. "
                + "Give --shard I/K.");

        // Slurm gives a list such as --array=0,4,8 a step of 1, so the spacing comes from its ends and its length.
        // If the list is uneven, at least one task lies off that spacing and is refused; no two share a place.
        if (step == 1 && count > 1 && span > 0 && span % (count - 1) == 0)
        {
            step = span.Value / (count - 1);
        }

        (long index, long remainder) = Math.DivRem(id - first, step);
        bool isEvenRange = (span is null || count == (span / step) + 1) && count <= int.MaxValue;
        bool isInRange = remainder == 0 && index >= 0 && index < count;
        if (!isEvenRange || !isInRange)
        {
            throw new InputException(
                Invariant($"--shard auto cannot place task {id} in a Slurm array of {count} tasks from {first} ")
                + "that is not one even range. Submit the whole range, in which finished shards are skipped, "
                + "or give --shard I/K.");
        }

        return new((int)index, (int)count) { Launcher = "a Slurm array" };
    }

    // A plain job keeps every SLURM_ARRAY_ variable of the task that submitted it. One task of an array, as a rule the
    // last, has the array's job id. The others have whatever ids were free, as the plain job has, so only Slurm knows.
    private bool IsInherited(bool isLastTask)
    {
        if (variables.Text("SLURM_JOB_ID") is not { } job
            || variables.Text("SLURM_ARRAY_JOB_ID") is not { } array
            || job == array)
        {
            return false;
        }

        if (isArrayTask(job) is { } isTask)
        {
            return !isTask;
        }

        if (isLastTask)
        {
            throw new InputException($"--shard auto cannot tell whether job {job} is a task of array {array} "
                + "or was submitted by one, since squeue did not answer. Give --shard I/K.");
        }

        // Nearly every task of an ordinary array looks like this, so a refusal would stop all arrays in containers.
        warn($"warning: squeue did not answer, so --shard auto takes job {job} for a task of array {array}. "
            + "If such a task only submitted it, give --shard I/K.");
        return false;
    }
}
