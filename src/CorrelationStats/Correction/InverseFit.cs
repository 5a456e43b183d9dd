namespace CorrelationStats;

/// <summary>Fits ρ with polynomials in v, the distance of the mean from its value at ρ = 0 or from its limit, over 0 ≤ v ≤ ½.</summary>
/// <remarks>
/// v is in units of the whole range on that side. Intervals are halved until a polynomial fits, so they crowd towards v = 0,
/// where ρ may be singular. The nodes come from evaluating Υ forwards, which costs a tenth of inverting it.
/// </remarks>
internal sealed class InverseFit(ExactInverse response, int sign, bool fromLimit)
{
    public const int Degree = 10;

    /// <summary>An interval starts at 0 and ends at 2^−Octaves or later, or else is at least 2^−Splits of its octave.</summary>
    public const int Octaves = 50, Splits = 5;

    // A tenth of the promised 1e-12, since only a few points are checked.
    private const double Tolerance = 1e-13;

    // Past this many corners Υ near its limit takes tens of milliseconds, so it is evaluated only when a value needs it.
    private const int DearCorners = 512 * 512;

    // Chebyshev–Lobatto nodes on [0, 1], and the gaps between them in which the fit is checked.
    private static readonly double[] s_nodes = [.. Enumerable.Range(0, Degree + 1).Select(i => Math.Pow(Math.Sin(Math.PI * i / (2 * Degree)), 2))];
    private static readonly int[] s_checkedGaps = [0, Degree - 1, Degree / 2, 2];

    private readonly double _range = response.Signal(sign);
    private readonly double _slopeAtZero = Math.Abs(response.Slope(0) / response.Signal(sign));
    private readonly double _dearBelow = CornerIntegral.HalfTangent(response.SeriesLimit);
    private readonly List<Piece> _pieces = [];

    /// <summary>The pieces in ascending order. Where none is given, the exact solver must answer.</summary>
    public List<Piece> Pieces()
    {
        if (double.IsNormal(_range))
        {
            double rho = Math.Abs(response.Solve(response.Zero + _range / 2));
            Cover(0, 0.5, 0, fromLimit ? CornerIntegral.HalfTangent(rho) : rho);
        }

        return _pieces;
    }

    // The parameter p is |ρ|, or from the limit its half tangent, in which v is nearly linear.
    private (double V, double Rho) At(double p)
    {
        double size = fromLimit ? ExactInverse.FromHalfTangent(p) : p, rho = sign * size;
        double distance = !fromLimit ? response.Signal(rho) : size > response.SeriesLimit ? response.Gap(sign, p) : _range - response.Signal(rho);
        return (distance / _range, rho);
    }

    private void Cover(double low, double high, double lowP, double highP)
    {
        bool isDear = fromLimit && response.Corners > DearCorners && lowP < _dearBelow;
        if (!isDear && Fit(low, high, lowP, highP) is { } piece)
        {
            _pieces.Add(piece);
            return;
        }

        double middle = (low + high) / 2;
        bool canSplit = low == 0 ? Math.ILogB(middle) >= -Octaves : Math.ILogB(middle - low) >= Math.ILogB(low) - Splits;
        if (canSplit && (!isDear || At(_dearBelow * 1.001).V < middle))
        {
            double from = isDear ? _dearBelow * 1.001 : lowP;
            double middleP = Root.Find((this, middle), static (s, p) => s.Item1.At(p).V - s.middle, from, (isDear ? At(from).V : low) - middle, highP, high - middle, 1e-6 * (highP - lowP));
            Cover(low, middle, lowP, middleP);
            Cover(middle, high, middleP, highP);
        }
    }

    private Piece? Fit(double low, double high, double lowP, double highP)
    {
        Span<double> v = stackalloc double[Degree + 1], rho = stackalloc double[Degree + 1];
        for (int i = 0; i <= Degree; i++)
        {
            (v[i], rho[i]) = At(lowP + s_nodes[i] * (highP - lowP));
            v[i] -= low;
        }

        // Rounding in Υ can leave the nodes short of the interval, and a polynomial must not be trusted outside them.
        if (!(v[0] <= 1e-3 * (high - low) && v[Degree] >= 0.999 * (high - low)))
        {
            return null;
        }

        double[] coefficients = Polynomial.Interpolate(v, rho);
        foreach (int gap in s_checkedGaps)
        {
            (double checkV, double checkRho) = At(lowP + (s_nodes[gap] + s_nodes[gap + 1]) / 2 * (highP - lowP));
            double stretch = Math.Abs((rho[gap + 1] - rho[gap]) / (v[gap + 1] - v[gap]));
            double allowed = Tolerance * Math.Max(1, _slopeAtZero * stretch) * (fromLimit ? 1 : Math.Abs(checkRho));
            bool isEven = v[gap + 1] - v[gap] < 4 * (s_nodes[gap + 1] - s_nodes[gap]) * (high - low) && v[gap + 1] - v[gap] > (s_nodes[gap + 1] - s_nodes[gap]) * (high - low) / 4;
            if (!isEven || !(Math.Abs(Polynomial.Horner(coefficients, checkV - low) - checkRho) <= allowed))
            {
                return null;
            }
        }

        return new(low, high, coefficients);
    }

    /// <summary>ρ as a polynomial in v − <paramref name="Low"/>, for v from there to <paramref name="High"/>.</summary>
    internal sealed record Piece(double Low, double High, double[] Coefficients);
}
