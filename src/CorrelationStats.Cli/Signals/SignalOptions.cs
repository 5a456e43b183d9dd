using System.CommandLine;
using System.Numerics;

namespace CorrelationStats.Cli;

/// <summary>The options that describe the two signals: their correlation, their spectra and their delay.</summary>
internal sealed class SignalOptions
{
    // The library's limits, repeated so that a refusal can name the option.
    private const double MaxOversampling = 1024;
    private const double MaxDelay = 65_536;

    private readonly ComplexRhoOptions _rho = new();

    private readonly Option<string> _oversample = CommonOptions.Text(
        "--oversample",
        "B",
        "The signals fill a flat band about zero frequency, sampled B times faster than it needs: "
        + Invariant($"from 1 to {MaxOversampling}."));

    private readonly Option<string> _spectra = CommonOptions.Text(
        "--spectra",
        "FILE",
        "The signals' spectra, as CSV with a column x, and optionally y, and re and im for the cross-spectrum; "
        + "- is standard input. The rows are evenly spaced: from 0 to half the sample rate with --real, and otherwise "
        + "with zero frequency in the middle. Without re and im, --rho holds at every frequency.");

    private readonly Option<string> _delay = CommonOptions.Text(
        "--delay",
        "D",
        "The first input arrives D samples after the second; D may be fractional or negative. "
        + "The correlation stays at lag 0, so it falls below --rho.");

    private readonly DecimalOption _decimal = new("the --spectra file");

    public Option[] All => [_rho.Rho, _rho.Phase, _oversample, _spectra, _delay, _decimal];

    /// <summary>
    /// The name of the first option given that asks for a spectrum or a delay; null if there is none.
    /// </summary>
    public string? FirstGiven(ParseResult arguments) =>
        Array.Find([_oversample, _spectra, _delay], option => arguments.GetValue(option) is not null)?.Name;

    /// <summary>The ρ at lag 0, and the signals if they were given a spectrum or a delay.</summary>
    public (Complex Rho, SignalChoice? Signals) Read(ParseResult arguments, CurveChoice curves, bool real, Host host)
    {
        string? file = arguments.GetValue(_spectra);
        if (file is null && arguments.GetValue(_decimal) is not null)
        {
            throw new InputException($"{_decimal.Name} is for a file of spectra, so it needs {_spectra.Name} FILE.");
        }

        if (FirstGiven(arguments) is not { } given)
        {
            return (_rho.Read(arguments, real), null);
        }

        double delay = ReadNumber(_delay, arguments, -MaxDelay, MaxDelay) ?? 0;
        SignalChoice signals = file is null ? FlatBand(arguments, real) : FromFile(file, arguments, curves, real, host);
        signals = signals with { Pair = signals.Pair.Delayed(delay) };
        if (curves.Correlator.HasProductTable && !signals.IsWhite)
        {
            throw new InputException(
                $"the noise of dependent samples needs two curves, so {given} cannot go with '{curves}', "
                + "which is a table of products.");
        }

        return (signals.Pair.Rho, signals);
    }

    private static double? ReadNumber(Option<string> option, ParseResult arguments, double least, double most)
    {
        if (arguments.GetValue(option) is not { } text)
        {
            return null;
        }

        return Numbers.TryReal(text, out double value) && value >= least && value <= most
            ? value
            : throw new InputException(
                Invariant($"{option.Name} is '{text}', but must be a number from {least} to {most}, such as 2.5."));
    }

    private SignalChoice FlatBand(ParseResult arguments, bool real)
    {
        double? factor = ReadNumber(_oversample, arguments, 1, MaxOversampling);
        Complex rho = _rho.Read(arguments, real);
        return new(SignalPair.Oversampled(factor ?? 1, rho))
        {
            Oversampling = factor,
            Coherence = rho,
            Uncorrelated = () => SignalPair.Oversampled(factor ?? 1, rho: 0),
        };
    }

    private SignalChoice FromFile(string file, ParseResult arguments, CurveChoice curves, bool real, Host host)
    {
        if (arguments.GetValue(_oversample) is not null)
        {
            throw new InputException($"spectra cover the whole sampled band, so {_spectra.Name} cannot go with "
                + $"{_oversample.Name}. Give rows of zeros outside the signals' band instead.");
        }

        if (file == "-" && (curves.X.Text == "-" || curves.Y.Text == "-"))
        {
            throw new InputException("standard input cannot hold both the spectra and a curve. Put one in a file.");
        }

        SpectraTable table = SpectraReader.Read(file, _decimal.Read(arguments), host);
        Complex? coherence = ReadCoherence(table, arguments, real);
        FrequencyLayout.Check(table, real, host);
        SpectraRow[] rows = SpectraClipping.Apply(table, real, host);
        return new(PairOf(rows, coherence, real))
        {
            SpectraFile = file,
            Coherence = coherence,
            Uncorrelated = () => PairOf(rows, coherence: 0, real),
        };
    }

    /// <summary>The correlation at every frequency; null if the table gives the cross-spectrum.</summary>
    private Complex? ReadCoherence(SpectraTable table, ParseResult arguments, bool real)
    {
        if (!table.HasCross)
        {
            return arguments.GetValue(_rho.Rho) is null
                ? throw table.Error($"there are no columns re and im, so give the correlation with {_rho.Rho.Name}.")
                : _rho.Read(arguments, real);
        }

        if (Array.Find([_rho.Rho, _rho.Phase], option => arguments.GetValue(option) is not null) is { } surplus)
        {
            throw table.Error($"the columns re and im give the correlation, so they cannot go with {surplus.Name}.");
        }

        return null;
    }

    private static SignalPair PairOf(SpectraRow[] rows, Complex? coherence, bool real)
    {
        double[] x = [.. rows.Select(row => row.X)];
        double[] y = [.. rows.Select(row => row.Y)];
        Complex[] cross = [.. rows.Select(row => coherence * (Math.Sqrt(row.X) * Math.Sqrt(row.Y)) ?? row.Cross)];
        return real ? SignalPair.FromRealSpectra(x, y, cross) : SignalPair.FromComplexSpectra(x, y, cross);
    }
}
