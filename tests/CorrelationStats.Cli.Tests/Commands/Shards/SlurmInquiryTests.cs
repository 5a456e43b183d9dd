namespace CorrelationStats.Cli.Tests;

public sealed class SlurmInquiryTests
{
    [Theory]
    [InlineData("[ \"$*\" = '--noheader --all --jobs=63 --format=%K' ] && echo 3", true)]
    [InlineData("echo N/A", false)]
    [InlineData("echo 'Invalid job id specified' >&2; echo N/A; exit 1", null)]
    [InlineData("exit 0", null)]
    public void OnlyAClearAnswerOfSqueueCounts(string script, bool? expected)
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        using var sandbox = new Sandbox();
        string squeue = sandbox.PathOf("squeue");
        string folder = Path.GetDirectoryName(squeue)!;
        SlurmInquiry.IsArrayTask("63", folder).Should().BeNull("there is no squeue yet");

        File.WriteAllText(squeue, $"#!/bin/sh\n{script}\n");
        SlurmInquiry.IsArrayTask("63", folder).Should().BeNull("it cannot be run yet");

        File.SetUnixFileMode(squeue, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        SlurmInquiry.IsArrayTask("63", folder).Should().Be(expected);
    }

    [Fact]
    public void TheFirstVariablesOfAProcessAreSeenOnLinux()
    {
        SlurmInquiry.StartedWith(Environment.ProcessId, "PATH").Should().Be(OperatingSystem.IsLinux());
        SlurmInquiry.StartedWith(Environment.ProcessId, "PAT").Should().BeFalse();
        SlurmInquiry.StartedWith(int.MaxValue, "PATH").Should().BeFalse();
    }
}
