using System.Numerics;

namespace CorrelationStats.Cli;

/// <summary>The spectra at one frequency. An error that the file does not give is 0.</summary>
/// <param name="Line">The line of the file.</param>
/// <param name="Frequency">The frequency, if the file gives it.</param>
/// <param name="X">The power of x.</param>
/// <param name="Y">The power of y.</param>
/// <param name="Cross">The cross-spectrum, or 0.</param>
internal sealed record SpectraRow(long Line, double? Frequency, double X, double Y, Complex Cross)
{
    public double XError { get; init; }

    public double YError { get; init; }

    /// <summary>The larger of the errors of the real and the imaginary part.</summary>
    public double CrossError { get; init; }

    /// <summary>Whether the file says that the lags had the uniform window, which rings more than Hann's.</summary>
    public bool HasUniformWindow { get; init; }
}

/// <summary>A file of spectra, as it was read.</summary>
/// <param name="Name">What messages call the file.</param>
/// <param name="Rows">At least one row.</param>
/// <param name="HasCross">Whether it has the columns re and im.</param>
/// <param name="HasErrors">Whether it has a column of errors, which marks it as a measurement.</param>
internal sealed record SpectraTable(string Name, SpectraRow[] Rows, bool HasCross, bool HasErrors)
{
    /// <summary>An error that names the file.</summary>
    public InputException Error(string cause) => new($"{Name}: {cause}");
}
