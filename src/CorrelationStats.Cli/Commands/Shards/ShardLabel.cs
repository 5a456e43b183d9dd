using System.Numerics;
using CorrelationStats.MonteCarlo;

namespace CorrelationStats.Cli;

/// <summary>Carries the user's words for the curves and the signals from <c>simulate</c> to <c>merge</c>.</summary>
/// <remarks>
/// A shard's label has one line for each curve's name and σ, or a single line if both inputs have the same curve.
/// A line follows for each of --oversample, --spectra and --rho that described signals with a spectrum or a delay.
/// </remarks>
internal static class ShardLabel
{
    private const string OversampleMark = "--oversample ";
    private const string SpectraMark = "--spectra ";
    private const string CoherenceMark = "--rho ";

    public static string Of(Setup setup)
    {
        CurveChoice curves = setup.Curves;
        List<string> lines = curves.X == curves.Y ? [$"{curves.X}"] : [$"{curves.X}", $"{curves.Y}"];
        if (setup.Signals?.Oversampling is { } factor)
        {
            lines.Add(Invariant($"{OversampleMark}{factor}"));
        }

        if (setup.Signals?.SpectraFile is { } file)
        {
            lines.Add(SpectraMark + file);
        }

        if (setup.Signals?.Coherence is { } rho)
        {
            string plus = double.IsNegative(rho.Imaginary) ? "" : "+";
            lines.Add(Invariant($"{CoherenceMark}{rho.Real}{plus}{rho.Imaginary}i"));
        }

        return string.Join('\n', lines.Select(line => line.ReplaceLineEndings(" ")));
    }

    public static Setup SetupOf(Simulation simulation, string label)
    {
        // A shard that was written through the library may have no label.
        Correlator correlator = simulation.Correlator;
        string[] lines = label.Length > 0 ? label.Split('\n') : DefaultNames(correlator);
        string[] options = [.. lines.Skip(1).Where(IsOption)];
        NamedCurve x = Parse(lines[0], correlator);
        NamedCurve y = lines is [_, var second, ..] && !IsOption(second) ? Parse(second, correlator) : x;
        return new(new CurveChoice(x, y, correlator), simulation.Rho, simulation.Samples, simulation.RealSamples)
        {
            Signals = SignalsOf(simulation.Signals, options),
        };

        static bool IsOption(string line) => line.StartsWith("--", StringComparison.Ordinal);
    }

    // The options are only for the report: the shard holds the signals themselves.
    private static SignalChoice? SignalsOf(SignalPair pair, string[] options)
    {
        if (options.Length == 0 && SignalChoice.AreWhite(pair))
        {
            return null;
        }

        return new(pair)
        {
            Oversampling = Numbers.TryReal(After(OversampleMark) ?? "", out double factor) ? factor : null,
            SpectraFile = After(SpectraMark),
            Coherence = Numbers.TryComplex(After(CoherenceMark) ?? "", out Complex rho) ? rho : null,
        };

        string? After(string mark) =>
            Array.Find(options, line => line.StartsWith(mark, StringComparison.Ordinal))?[mark.Length..];
    }

    // The σ is only for the report: the shard's correlator already has it in its thresholds.
    private static NamedCurve Parse(string line, Correlator correlator)
    {
        int mark = line.LastIndexOf(NamedCurve.SigmaMark, StringComparison.Ordinal);
        return mark >= 0
            && Numbers.TryReal(line[(mark + NamedCurve.SigmaMark.Length)..], out double sigma)
            && double.IsFinite(sigma)
            ? new(line[..mark], correlator) { Sigma = sigma }
            : new(line, correlator);
    }

    private static string[] DefaultNames(Correlator correlator) => correlator.IsQuantized
        ? [Table.Count(correlator.X.Levels, "level"), Table.Count(correlator.Y.Levels, "level")]
        : ["unquantized"];
}
