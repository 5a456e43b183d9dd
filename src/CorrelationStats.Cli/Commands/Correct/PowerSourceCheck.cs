namespace CorrelationStats.Cli;

/// <summary>Looks for a row whose errors depend on where the powers came from, when the user has not said.</summary>
/// <remarks>
/// Finding every error twice would double the time. So the search ends at the first such row, and until then it passes
/// over rows that are much like one on which the choice had little effect.
/// </remarks>
internal sealed class PowerSourceCheck(IRowCorrection correction)
{
    // The fractional change of an error that earns the warning.
    private const double NotableChange = 0.1;

    // A row with less change than this clears its cell. The cells are too small for the change to double within one.
    private const double SlightChange = NotableChange / 2;
    private const double CellsInUnitRho = 100;
    private const double CellsInOctaveOfSigma = 4;

    // This holds the memory to a few megabytes, however long the table is.
    private const int MaxCells = 1 << 16;

    private readonly HashSet<Cell> _cleared = [];

    /// <summary>What to tell the user; null while no row has called for it.</summary>
    public string? Warning { get; private set; }

    /// <summary>Looks at the row that was just corrected with known powers.</summary>
    public void Inspect(Measurement measurement, RowResult known, long line)
    {
        if (Warning is not null || measurement.Samples is not { } samples)
        {
            return;
        }

        Cell cell = CellOf(known, samples);
        if (_cleared.Contains(cell))
        {
            return;
        }

        RowResult same = correction.Correct(measurement, PowerSource.SameSamples, out _);

        // A real row has NaN for its imaginary error, which MaxMagnitudeNumber passes over.
        double change = double.MaxMagnitudeNumber(
            (same.RealError / known.RealError) - 1, (same.ImaginaryError / known.ImaginaryError) - 1);
        if (Math.Abs(change) > NotableChange)
        {
            string effect = Invariant($"{100 * Math.Abs(change):F0}% {(change < 0 ? "smaller" : "larger")}");
            Warning = "warning: the errors take the powers as exact. If they come from the samples that were "
                + Invariant($"correlated, give --same-samples: an error on line {line} is then {effect}. ")
                + "Otherwise give --known-powers.";
        }
        else if (Math.Abs(change) < SlightChange)
        {
            Clear(cell);
        }
    }

    private void Clear(Cell cell)
    {
        if (_cleared.Count == MaxCells)
        {
            _cleared.Clear();
        }

        _cleared.Add(cell);
    }

    private Cell CellOf(RowResult result, long samples)
    {
        (double x, double y) = correction.Sigmas;
        return new(OfRho(result.Rho.Real), OfRho(result.Rho.Imaginary), OfSigma(x), OfSigma(y), long.Log2(samples));

        static int OfRho(double part) => (int)Math.Round(CellsInUnitRho * part);

        static int OfSigma(double sigma) =>
            double.IsNaN(sigma) ? 0 : (int)Math.Round(CellsInOctaveOfSigma * Math.Log2(sigma));
    }

    /// <summary>Everything that a row's errors depend on, rounded.</summary>
    private readonly record struct Cell(int Real, int Imaginary, int SigmaX, int SigmaY, long OctaveOfSamples);
}
