using System.Numerics;

namespace CorrelationStats;

/// <summary><see cref="CornerIntegral.FromZero"/> for many corners at one moderate z = atanh ρ.</summary>
/// <remarks>
/// With r = tanh u, the integral in Gwinn (2004), eq. 27, is
/// ∫₀^ρ P₂(h, k; r) dr = ∫₀^z exp(−(h − k)²(1 + e^2u)/8 − (h + k)²(1 + e^−2u)/8)·sech u/(2π) du.
/// For a moderate z one panel of Gauss–Legendre nodes covers the range. All that depends on u alone is then the same
/// for every corner and is computed once, which leaves one exponential for each node and corner.
/// </remarks>
internal sealed class CornerPanel
{
    /// <summary>The longest panel that the poles of sech u, at ±iπ/2, allow.</summary>
    public const double MaxZ = 0.7;

    // The most that the exponent may change across the panel. With MaxZ, this test is no laxer than the one by which
    // CornerIntegral sizes its own panels.
    private const double MaxExponentChange = 4.6;

    // Where each of three tables starts in the one array: the factors of (h − k)², those of (h + k)², and the weights.
    private const int DifferenceFactors = 0;
    private const int SumFactors = GaussLegendre.Points;
    private const int Weights = 2 * GaussLegendre.Points;

    private readonly double[] _tables = new double[3 * GaussLegendre.Points];
    private readonly double _z;
    private readonly double _expTwoZ;

    public CornerPanel(double z)
    {
        _z = z;
        _expTwoZ = Math.Exp(2 * z);
        for (int n = 0; n < GaussLegendre.Points; n += Vector<double>.Count)
        {
            Vector<double> expU = Vector.Exp(z * new Vector<double>(GaussLegendre.Nodes[n..]));
            Vector<double> expTwoU = expU * expU;
            Vector<double> onePlusExpTwoU = Vector<double>.One + expTwoU;
            var ruleWeights = new Vector<double>(GaussLegendre.Weights[n..]);
            (-0.125 * onePlusExpTwoU).CopyTo(_tables, DifferenceFactors + n);
            (-0.125 * onePlusExpTwoU / expTwoU).CopyTo(_tables, SumFactors + n);
            (z / Math.PI * ruleWeights * expU / onePlusExpTwoU).CopyTo(_tables, Weights + n);
        }
    }

    /// <summary>The integral at the corner (h, k). False if the integrand changes too fast for one panel.</summary>
    public bool TryFromZero(double h, double k, out double integral)
    {
        double differenceSquared = (h - k) * (h - k);
        double sumSquared = (h + k) * (h + k);
        Vector<double> total = default;
        for (int n = 0; n < GaussLegendre.Points; n += Vector<double>.Count)
        {
            Vector<double> exponent = differenceSquared * new Vector<double>(_tables, DifferenceFactors + n)
                + sumSquared * new Vector<double>(_tables, SumFactors + n);
            total += new Vector<double>(_tables, Weights + n) * Vector.Exp(exponent);
        }

        integral = Vector.Sum(total);
        double slopeBound = (differenceSquared * _expTwoZ + sumSquared) / 4;
        return slopeBound * _z <= MaxExponentChange;
    }
}
