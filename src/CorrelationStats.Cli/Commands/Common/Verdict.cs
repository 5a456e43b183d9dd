using System.Text.Json.Nodes;

namespace CorrelationStats.Cli;

/// <summary>Whether a simulation bears out the theory, judged by its largest |z|.</summary>
internal sealed record Verdict(double LargestZ)
{
    /// <summary>A Gaussian |z| exceeds this by chance in 7 of a million comparisons.</summary>
    public const double Limit = 4.5;

    public bool Agrees => LargestZ <= Limit;

    public void AddTo(JsonObject json)
    {
        json["largestZ"] = LargestZ;
        json["agrees"] = Agrees;
    }

    /// <summary>Returns the exit code.</summary>
    /// <remarks>A failure is also told on standard error, where it shows even if the results go to a file.</remarks>
    public int Conclude(Host host)
    {
        if (Agrees)
        {
            return ExitCode.Success;
        }

        host.Output.Flush();
        host.Tell(ToString());
        return ExitCode.FailedValidation;
    }

    public override string ToString() =>
        $"Simulation and theory {(Agrees ? "agree" : "disagree")}: "
        + Invariant($"the largest |z| is {LargestZ:f2}, and the limit is {Limit}.");
}
