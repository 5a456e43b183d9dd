using System.Numerics;

namespace CorrelationStats;

/// <summary><see cref="CornerIntegral.FromZero"/> for many corners at one moderate z, on a single panel whose nodes they share.</summary>
internal sealed class CornerPanel
{
    /// <summary>The longest panel that the poles of sech u allow.</summary>
    public const double MaxZ = 0.7;

    private const int Points = GaussLegendre.Points;

    // For each node: the factors of (h − k)² and of (h + k)² in the exponent, and the weight.
    private readonly double[] _nodes = new double[3 * Points];
    private readonly double _z, _growth;

    public CornerPanel(double z)
    {
        (_z, _growth) = (z, Math.Exp(2 * z));
        for (int n = 0; n < Points; n += Vector<double>.Count)
        {
            Vector<double> root = Vector.Exp(z * new Vector<double>(GaussLegendre.Nodes[n..])), square = root * root, sum = Vector<double>.One + square;
            (-0.125 * sum).CopyTo(_nodes, n);
            (-0.125 * sum / square).CopyTo(_nodes, Points + n);
            (z / Math.PI * new Vector<double>(GaussLegendre.Weights[n..]) * root / sum).CopyTo(_nodes, 2 * Points + n);
        }
    }

    /// <summary>False if the integrand changes too fast for one panel, by a test no laxer than <see cref="CornerIntegral"/>'s.</summary>
    public bool TryFromZero(double h, double k, out double integral)
    {
        double across = (h - k) * (h - k), along = (h + k) * (h + k);
        Vector<double> sum = default;
        for (int n = 0; n < Points; n += Vector<double>.Count)
        {
            sum += new Vector<double>(_nodes, 2 * Points + n) * Vector.Exp(across * new Vector<double>(_nodes, n) + along * new Vector<double>(_nodes, Points + n));
        }

        integral = Vector.Sum(sum);
        return (across * _growth + along) / 4 * _z <= 4.6;
    }
}
