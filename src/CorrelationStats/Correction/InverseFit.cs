namespace CorrelationStats;

/// <summary>Fits one branch of the inverse of Υ with pieces of polynomials, for <see cref="InversePieces"/>.</summary>
/// <remarks>
/// <para>
/// Υ(ρ) is the mean product, and Υ(ρ) − Υ(0) is called the signal.
/// A branch gives ρ as a function of a distance v, which runs from 0 to ½ in units of the range Υ(±1) − Υ(0). It is the
/// distance of the mean either from Υ(0) or from the limit Υ(±1), so that both ends of the range keep their digits.
/// </para>
/// <para>
/// An interval of v is halved until a polynomial fits it, so the pieces crowd towards v = 0, where ρ may be singular.
/// The points that are fitted come from evaluating Υ, which costs a tenth of inverting it. They are placed by a
/// parameter in which v is nearly linear: |ρ| on a branch from zero, and on a branch from the limit the half tangent
/// t = √((1 − |ρ|)/(1 + |ρ|)). Either parameter is 0 at v = 0 and rises with v.
/// </para>
/// </remarks>
/// <param name="inverse">The function to fit.</param>
/// <param name="sign">The sign of ρ on this branch.</param>
/// <param name="fromLimit">Whether v is measured from the limit.</param>
internal sealed class InverseFit(ExactInverse inverse, int sign, bool fromLimit)
{
    /// <summary>The degree of each piece.</summary>
    public const int Degree = 10;

    /// <summary>
    /// The piece that starts at v = 0 reaches at least 2^−Octaves. Below that, v is a few ulps of the range.
    /// </summary>
    public const int Octaves = 50;

    /// <summary>
    /// An octave of v is halved at most this many times, so the table needs 2^SplitsPerOctave cells for it.
    /// </summary>
    public const int SplitsPerOctave = 5;

    // A tenth of the promised 1e-12, since only a few points are checked.
    private const double Tolerance = 1e-13;

    // With more pairs of thresholds than this, Υ takes tens of milliseconds where |ρ| is too near 1 for its power
    // series. That slow part is left to the exact solver, which runs only if a value needs it.
    private const int SlowCorners = 512 * 512;

    // The fit stays this factor clear of the slow part, so that rounding cannot take a node into it.
    private const double SlowMargin = 1.001;

    // The parameter at which an interval is halved need only be close, since it just places the nodes.
    private const double SplitTolerance = 1e-6;

    // Rounding in Υ can leave the end nodes short of the interval. A polynomial is trusted this fraction beyond them.
    private const double LargestShortfall = 1e-3;

    // Interpolation is stable only near Chebyshev spacing. A gap in v may differ from that by this factor.
    private const double LargestDistortion = 4;

    // Chebyshev–Lobatto nodes on [0, 1].
    private static readonly double[] s_nodes =
        [.. Enumerable.Range(0, Degree + 1).Select(i => Math.Pow(Math.Sin(Math.PI * i / (2 * Degree)), 2))];

    // The gaps between nodes in which a fit is checked. The ends come first, since a bad fit fails there.
    private static readonly int[] s_checkedGaps = [0, Degree - 1, Degree / 2, 2];

    private readonly double _range = inverse.Signal(sign);

    // |dv/dρ| at ρ = 0.
    private readonly double _slopeAtZero = Math.Abs(inverse.SlopeAtZero / inverse.Signal(sign));

    // The half tangent below which the power series of Υ is not used.
    private readonly double _slowBelow = CornerIntegral.HalfTangent(inverse.SeriesLimit);

    private readonly List<Piece> _pieces = [];
    private Func<double, double>? _distanceToLimit;

    /// <summary>The pieces in ascending order. Where there is none, the exact solver must answer.</summary>
    public List<Piece> Pieces()
    {
        if (double.IsNormal(_range))
        {
            double halfway = Math.Abs(inverse.Solve(inverse.MeanAtZero + _range / 2));
            Cover(new(0, 0), new(0.5, fromLimit ? CornerIntegral.HalfTangent(halfway) : halfway));
        }

        return _pieces;
    }

    // Whether the table has cells fine enough for the two halves of an interval of v. ILogB is the floor of log₂.
    private static bool CanHalve(double low, double middle) => low == 0
        ? Math.ILogB(middle) >= -Octaves
        : Math.ILogB(middle - low) >= Math.ILogB(low) - SplitsPerOctave;

    // v and ρ at one value of the parameter.
    private (double Distance, double Rho) PointAt(double parameter)
    {
        if (!fromLimit)
        {
            return (inverse.Signal(sign * parameter) / _range, sign * parameter);
        }

        double magnitude = ExactInverse.FromHalfTangent(parameter);
        double gap = magnitude > inverse.SeriesLimit
            ? (_distanceToLimit ??= inverse.DistancesToLimit(sign))(parameter)
            : _range - inverse.Signal(sign * magnitude);
        return (gap / _range, sign * magnitude);
    }

    // Adds one piece for the interval if one fits, and otherwise covers each half. What cannot be halved gets none.
    private void Cover(End low, End high)
    {
        bool startsInSlowPart = fromLimit && inverse.Corners > SlowCorners && low.Parameter < _slowBelow;
        if (!startsInSlowPart && Fit(low, high) is { } piece)
        {
            _pieces.Add(piece);
            return;
        }

        double middle = (low.Distance + high.Distance) / 2;
        if (!CanHalve(low.Distance, middle))
        {
            return;
        }

        // The search for the middle must keep out of the slow part. If the middle lies in it, the interval is given up.
        End searchFrom = low;
        if (startsInSlowPart)
        {
            double parameter = _slowBelow * SlowMargin;
            searchFrom = new(PointAt(parameter).Distance, parameter);
            if (!(searchFrom.Distance < middle))
            {
                return;
            }
        }

        End split = Locate(middle, searchFrom, high, SplitTolerance * (high.Parameter - low.Parameter));
        Cover(low, split);
        Cover(split, high);
    }

    // Finds the parameter at which v has the given value, between two ends.
    private End Locate(double distance, End low, End high, double tolerance)
    {
        double parameter = Root.Find(
            (Fit: this, Distance: distance),
            static (target, at) => target.Fit.PointAt(at).Distance - target.Distance,
            low.Parameter,
            low.Distance - distance,
            high.Parameter,
            high.Distance - distance,
            tolerance);
        return new(distance, parameter);
    }

    // The polynomial through the nodes, or null if it is not accurate between them.
    private Piece? Fit(End low, End high)
    {
        double width = high.Distance - low.Distance, parameterWidth = high.Parameter - low.Parameter;
        Span<double> offsets = stackalloc double[Degree + 1], rhos = stackalloc double[Degree + 1];
        for (int i = 0; i <= Degree; i++)
        {
            (double distance, double rho) = PointAt(low.Parameter + s_nodes[i] * parameterWidth);
            offsets[i] = distance - low.Distance;
            rhos[i] = rho;
        }

        if (!(offsets[0] <= LargestShortfall * width && offsets[Degree] >= (1 - LargestShortfall) * width))
        {
            return null;
        }

        double[] coefficients = Polynomial.Interpolate(offsets, rhos);
        foreach (int gap in s_checkedGaps)
        {
            double spacing = offsets[gap + 1] - offsets[gap];
            double idealSpacing = (s_nodes[gap + 1] - s_nodes[gap]) * width;
            if (!(spacing < LargestDistortion * idealSpacing && spacing > idealSpacing / LargestDistortion))
            {
                return null;
            }

            // Where Υ is flatter than at zero, ρ is less well determined, and the promised error grows as Υ′(0)/Υ′(ρ).
            // Near zero the promise is relative.
            (double distance, double rho) =
                PointAt(low.Parameter + (s_nodes[gap] + s_nodes[gap + 1]) / 2 * parameterWidth);
            double flatness = _slopeAtZero * Math.Abs((rhos[gap + 1] - rhos[gap]) / spacing);
            double allowed = Tolerance * Math.Max(1, flatness) * (fromLimit ? 1 : Math.Abs(rho));
            if (!(Math.Abs(Polynomial.Horner(coefficients, distance - low.Distance) - rho) <= allowed))
            {
                return null;
            }
        }

        return new(low.Distance, high.Distance, coefficients);
    }

    /// <summary>ρ as a polynomial in v − <paramref name="Low"/>, for v from there to <paramref name="High"/>.</summary>
    internal sealed record Piece(double Low, double High, double[] Coefficients);

    /// <summary>One end of an interval of v, with the parameter that gives it.</summary>
    private readonly record struct End(double Distance, double Parameter);
}
