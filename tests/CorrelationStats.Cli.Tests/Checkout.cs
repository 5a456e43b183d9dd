namespace CorrelationStats.Cli.Tests;

/// <summary>The checkout in which the tests run, for those that read its docs or its source.</summary>
internal static class Checkout
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    private static string FindRoot(DirectoryInfo? folder)
    {
        if (folder is null)
        {
            throw new DirectoryNotFoundException("The tests must run inside the checkout.");
        }

        return File.Exists(Path.Combine(folder.FullName, "CorrelationStats.sln")) ? folder.FullName : FindRoot(folder.Parent);
    }
}
