namespace CorrelationStats.Cli;

/// <summary>Tells a task that <c>srun</c> started from the script of a job.</summary>
/// <remarks>
/// <c>sbatch</c> makes the script task 0, alone on node 0, and sets no variables of a step. But it leaves in place
/// those of the step that submitted it.
/// </remarks>
internal sealed class SlurmStep(LauncherVariables variables)
{
    public const string TaskCount = "SLURM_STEP_NUM_TASKS";

    /// <summary>Whether the variables describe a step that this process cannot be part of.</summary>
    public bool IsInherited
    {
        get
        {
            // SLURM_GTIDS lists the tasks on this node, and Slurm sets it anew for every script and step.
            bool isAloneOnFirstNode = variables.Text("SLURM_GTIDS") == "0" && variables.Text("SLURM_NODEID") == "0";
            bool isWiderThanJob =
                variables.CountIfValid("SLURM_STEP_NUM_NODES") > variables.CountIfValid("SLURM_JOB_NUM_NODES");
            return isAloneOnFirstNode && (TasksOnFirstNode > 1 || isWiderThanJob);
        }
    }

    /// <summary>Whether <c>srun</c> started this process.</summary>
    public bool IsOwn
    {
        get
        {
            if (IsInherited)
            {
                return false;
            }

            // The steps of srun have numbers from 0; a script or an interactive shell has none, or one near 2³².
            if ((variables.Text("SLURM_STEP_ID") ?? variables.Text("SLURM_STEPID")) is { } step)
            {
                return int.TryParse(step, out int number) && number >= 0;
            }

            // A rank with no job around it is not a batch script's, and is taken at its word.
            bool isInJob = variables.IsSet(SlurmArray.TaskId) || variables.IsSet("SLURM_JOB_ID");
            return variables.IsSet(TaskCount) || !isInJob;
        }
    }

    // The list reads "2(x3),1" for three nodes of two tasks and one node of one.
    private int? TasksOnFirstNode =>
        int.TryParse(variables.Text("SLURM_STEP_TASKS_PER_NODE")?.Split('(', ',')[0], out int tasks) ? tasks : null;
}
