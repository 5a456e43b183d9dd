using System.Runtime.CompilerServices;

namespace CorrelationStats;

/// <summary>The row of <see cref="InputTable"/> for any power of one curve, to single precision and beyond.</summary>
/// <remarks>
/// <para>
/// Working out a row takes a time that grows with the levels, and a slice needs one for each input. This interpolates
/// instead, in u = (P − P(0))/(P(∞) − P), where P is the power. Every column is smooth in ln u, at both ends too. Each
/// octave of u is cut into equal pieces, so the leading bits of u name the piece.
/// </para>
/// <para>
/// A piece is fitted when it is first used, and checked at its ends. If it fails, and outside the table, the row is
/// worked out directly. Threads may race to fit a piece; each writes the same values. Nothing is allocated.
/// </para>
/// </remarks>
internal sealed class RowInterpolation
{
    // Eight pieces an octave put the singularity at u = 0 seventeen half-widths away. Each node then gains a factor
    // of about 30.
    private const int PieceBits = 3;
    private const int Nodes = 7;

    // From a σ of half a step in 4096 levels, to a quantizer that is nearly always saturated.
    private const int LowestOctave = -24;
    private const int Octaves = 32;
    private const int Pieces = Octaves << PieceBits;

    // The layout of a double.
    private const int FractionBits = 52;
    private const int ExponentBias = 1023;
    private const int BitsWithinPiece = FractionBits - PieceBits;
    private const long FirstPiece = (long)(ExponentBias + LowestOctave) << PieceBits;

    // σ and the slope scale the result, so they must be far better than a float. The other columns multiply powers of
    // a weak ρ.
    private const double ScaleTolerance = 1e-9;
    private const double TermTolerance = 3e-8;

    // Chebyshev's nodes in [−1, 1], and for each the polynomial that is 1 there and 0 at the others.
    private static readonly double[] s_nodes =
        [.. Enumerable.Range(0, Nodes).Select(node => Math.Cos(Math.PI * (node + 0.5) / Nodes))];

    private static readonly double[][] s_lagrange =
        [.. s_nodes.Select(node => Polynomial.Interpolate(s_nodes, [.. s_nodes.Select(x => x == node ? 1.0 : 0)]))];

    private readonly CharacteristicCurve _curve;
    private readonly QuantizedPower _power;
    private readonly int[] _states = new int[Pieces];

    // For each piece and each power of the place in it, one row.
    private readonly double[] _coefficients;

    public RowInterpolation(CharacteristicCurve curve)
    {
        _curve = curve;
        _power = curve.SigmaSolver.Power;
        Width = InputTable.WidthFor(curve.Folded.HasEvenPart);
        _coefficients = new double[Pieces * Nodes * Width];
    }

    private enum State
    {
        NotFitted,
        Accurate,
        Inaccurate,
    }

    /// <summary>The number of columns in a row.</summary>
    public int Width { get; }

    /// <summary>Fills the row, unless no single σ gives the power.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryFillRow(double power, Span<double> row)
    {
        // A u that is negative, zero or NaN falls outside the table.
        long bits = BitConverter.DoubleToInt64Bits((power - _power.AtZero) / (_power.AtInfinity - power));
        long piece = (bits >> BitsWithinPiece) - FirstPiece;
        if (piece is < 0 or >= Pieces || !_power.IsMonotone || !IsAccurate((int)piece))
        {
            return InputTable.TryFillRow(_curve, power, row);
        }

        const long PieceLength = 1L << BitsWithinPiece;
        Evaluate(CoefficientsOf((int)piece), (bits & (PieceLength - 1)) * (2.0 / PieceLength) - 1, row);
        return true;
    }

    private Span<double> CoefficientsOf(int piece) => _coefficients.AsSpan(piece * Nodes * Width, Nodes * Width);

    private bool IsAccurate(int piece)
    {
        var state = (State)Volatile.Read(ref _states[piece]);
        if (state == State.NotFitted)
        {
            state = TryFit(piece) ? State.Accurate : State.Inaccurate;
            Volatile.Write(ref _states[piece], (int)state);
        }

        return state == State.Accurate;
    }

    // Horner's rule for four columns at a time. The place runs from −1 to 1 over the piece.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(ReadOnlySpan<double> coefficients, double place, Span<double> row)
    {
        FourDoubles x = FourDoubles.All(place);
        for (int column = 0; column < Width; column += FourDoubles.Count)
        {
            FourDoubles sum = default;
            for (int degree = Nodes - 1; degree >= 0; degree--)
            {
                sum = FourDoubles.MultiplyAdd(sum, x, FourDoubles.Load(coefficients[(degree * Width + column)..]));
            }

            sum.CopyTo(row[column..]);
        }
    }

    private bool TryFit(int piece)
    {
        Span<double> fitted = stackalloc double[Nodes * Width];
        Span<double> exact = stackalloc double[Width], interpolated = stackalloc double[Width];
        for (int node = 0; node < Nodes; node++)
        {
            if (!InputTable.TryFillRow(_curve, PowerAt(piece, s_nodes[node]), exact))
            {
                return false;
            }

            for (int i = 0; i < fitted.Length; i++)
            {
                fitted[i] += s_lagrange[node][i / Width] * exact[i % Width];
            }
        }

        // The error of interpolation is largest at the ends.
        for (int end = -1; end <= 1; end += 2)
        {
            Evaluate(fitted, end, interpolated);
            if (!InputTable.TryFillRow(_curve, PowerAt(piece, end), exact) || !Agree(exact, interpolated))
            {
                return false;
            }
        }

        fitted.CopyTo(CoefficientsOf(piece));
        return true;
    }

    private double PowerAt(int piece, double place)
    {
        double start = BitConverter.Int64BitsToDouble((FirstPiece + piece) << BitsWithinPiece);
        double end = BitConverter.Int64BitsToDouble((FirstPiece + piece + 1) << BitsWithinPiece);
        double u = double.Lerp(start, end, (place + 1) / 2);
        return (_power.AtZero + u * _power.AtInfinity) / (1 + u);
    }

    private static bool Agree(ReadOnlySpan<double> exact, ReadOnlySpan<double> interpolated)
    {
        for (int column = 0; column < exact.Length; column++)
        {
            double size = Math.Abs(exact[column]);
            double tolerance = column switch
            {
                InputTable.InverseSlopeColumn or InputTable.SigmaColumn => ScaleTolerance * size,
                InputTable.MeanColumn => ScaleTolerance * (size + 1 / Math.Abs(exact[InputTable.InverseSlopeColumn])),
                _ => TermTolerance * Math.Max(size, 1),
            };
            if (!(Math.Abs(interpolated[column] - exact[column]) <= tolerance))
            {
                return false;
            }
        }

        return true;
    }
}
