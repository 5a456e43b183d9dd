namespace CorrelationStats;

/// <summary>
/// The inverse of the mean product Υ(ρ) as pieces of polynomials, which crowd towards its singular ends.
/// </summary>
/// <remarks>
/// <para>
/// A mean product lies on one of four branches: above or below Υ(0), and nearer to Υ(0) or to the limit on that side.
/// On each branch ρ is a function of the distance v from the nearer end, which <see cref="InverseFit"/> fits piece by
/// piece.
/// </para>
/// <para>
/// The exponent and the leading mantissa bits of v number a cell: a short interval of v, and no cell of the quantizers.
/// Each cell names its piece, so finding that takes no search.
/// </para>
/// </remarks>
internal sealed class InversePieces
{
    private const int MantissaBits = 52;
    private const int CellShift = MantissaBits - InverseFit.SplitsPerOctave;

    // v spans Octaves − 1 octaves, from 2^−Octaves to ½. One more cell holds all that is smaller.
    private const int CellsPerBranch = ((InverseFit.Octaves - 1) << InverseFit.SplitsPerOctave) + 1;

    // One step below the smallest octave, so that cell 0 holds everything under it.
    private static readonly double s_smallestDistance = Math.BitDecrement(Math.ScaleB(1, -InverseFit.Octaves));
    private static readonly double s_largestDistance = Math.BitDecrement(0.5);
    private static readonly long s_firstCell = BitConverter.DoubleToInt64Bits(s_smallestDistance) >> CellShift;

    private readonly double _meanAtZero;
    private readonly Side _above;
    private readonly Side _below;

    public InversePieces(ExactInverse exact)
    {
        _meanAtZero = exact.MeanAtZero;
        _above = Side.Fit(exact, exact.Direction);
        _below = exact.IsOdd ? _above.Mirrored(exact, -exact.Direction) : Side.Fit(exact, -exact.Direction);
    }

    /// <summary>Whether every attainable mean has a piece.</summary>
    public bool IsComplete => _above.IsComplete && _below.IsComplete;

    /// <summary>The ρ that gives a mean; NaN for NaN, at or past a limit, and where there is no piece.</summary>
    public double Invert(double mean)
    {
        double signal = mean - _meanAtZero;
        Side side = signal < 0 ? _below : _above;
        double fromZero = signal * side.InverseRange, toLimit = (side.Limit - mean) * side.InverseRange;
        if (!(toLimit > 0 && fromZero >= 0))
        {
            return double.NaN;
        }

        (double distance, InverseFit.Piece?[] cells) =
            toLimit < fromZero ? (toLimit, side.NearLimit) : (fromZero, side.NearZero);
        return cells[CellOf(Math.Min(distance, s_largestDistance))] is { } piece
            ? side.Factor * Polynomial.Horner(piece.Coefficients, distance - piece.Low)
            : double.NaN;
    }

    private static int CellOf(double distance) =>
        (int)((BitConverter.DoubleToInt64Bits(Math.Max(distance, s_smallestDistance)) >> CellShift) - s_firstCell);

    /// <summary>
    /// The two branches on one side of Υ(0), each as the piece of every cell. ρ is the factor times a piece.
    /// </summary>
    private sealed record Side(
        double Limit, double InverseRange, InverseFit.Piece?[] NearZero, InverseFit.Piece?[] NearLimit, int Factor)
    {
        public bool IsComplete => Array.IndexOf(NearZero, null) < 0 && Array.IndexOf(NearLimit, null) < 0;

        public static Side Fit(ExactInverse exact, int sign)
        {
            return new(exact.Limit(sign), 1 / exact.Signal(sign), Cells(false), Cells(true), Factor: 1);

            InverseFit.Piece?[] Cells(bool fromLimit)
            {
                var cells = new InverseFit.Piece?[CellsPerBranch];
                foreach (InverseFit.Piece piece in new InverseFit(exact, sign, fromLimit).Pieces())
                {
                    cells.AsSpan(CellOf(piece.Low)..CellOf(piece.High)).Fill(piece);
                }

                return cells;
            }
        }

        /// <summary>The other side of an odd Υ.</summary>
        public Side Mirrored(ExactInverse exact, int sign) =>
            this with { Limit = exact.Limit(sign), InverseRange = 1 / exact.Signal(sign), Factor = -1 };
    }
}
