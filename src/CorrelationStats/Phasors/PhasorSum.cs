using System.Numerics;

namespace CorrelationStats;

/// <summary>The cumulants of the two parts of one complex product x̂·ŷ*, and their covariance.</summary>
internal readonly record struct PhasorMoments(Cumulants Real, Cumulants Imaginary, double Covariance)
{
    /// <summary>2N times the noise of r̂ = (1/2N)·Σ x̂·ŷ*.</summary>
    public NoiseEllipse Noise => new(Real.Variance / 2, Imaginary.Variance / 2, Covariance / 2);
}

/// <summary>Sums <see cref="PhasorMoments"/> over the nodes of a rule, at each of which the four real parts are independent.</summary>
/// <remarks>With x = x₁ + i·x₂, y likewise and Tᵢⱼ = T(xᵢ, yⱼ), the product is T₁₁ + T₂₂ + i·(T₂₁ − T₁₂).</remarks>
internal sealed class PhasorSum
{
    private readonly StepSurface _surface;
    private readonly CurveSurface? _curves;
    private readonly Complex _mean;
    private Mixture _real, _imaginary;
    private double _covariance;

    /// <param name="surface">T.</param>
    /// <param name="mean">The exact mean of the product, about which the sums are taken.</param>
    public PhasorSum(StepSurface surface, Complex mean)
    {
        (_surface, _curves, _mean, _real, _imaginary) = (surface, surface as CurveSurface, mean, new(mean.Real), new(mean.Imaginary));
        double largest = _curves is null
            ? Enumerable.Range(0, XThresholds.Length + 1).Max(i => Enumerable.Range(0, YThresholds.Length + 1).Max(j => Math.Abs(surface.Value(i, j))))
            : _curves.X.Values.Max(Math.Abs) * _curves.Y.Values.Max(Math.Abs);
        Reach = Math.Min(Math.Sqrt(60 + 4 * Math.Max(Math.Log(largest / Math.Sqrt(surface.VarianceAtZero)), 0)), StandardNormal.Reach);
    }

    public double[] XThresholds => _surface.XThresholds;

    public double[] YThresholds => _surface.YThresholds;

    /// <summary>The number of σ past which even the largest product adds less than e⁻³⁰ of the variance.</summary>
    public double Reach { get; }

    /// <summary>Whether turning both inputs by 90° leaves the product as it is, so that one quadrant stands for all four.</summary>
    public bool IsSymmetric => _curves is { X.IsAntisymmetric: true, Y.IsAntisymmetric: true };

    public PhasorMoments Moments => new(_real.Cumulants, _imaginary.Cumulants, _covariance);

    public LevelSpread NewX() => new(XThresholds, _curves?.X.Values);

    public LevelSpread NewY() => new(YThresholds, _curves?.Y.Values);

    public void Add(double weight, LevelSpread x1, LevelSpread x2, LevelSpread y1, LevelSpread y2)
    {
        Cumulants real = Product(x1, y1) + Product(x2, y2), imaginary = Product(x2, y1) - Product(x1, y2);
        _real.Add(weight, real);
        _imaginary.Add(weight, imaginary);

        // A term of the real part and one of the imaginary part always share one input.
        double shared = _curves is null
            ? Shared(y1, x1, x2, isX: false) - Shared(y2, x1, x2, isX: false) + Shared(x2, y1, y2, isX: true) - Shared(x1, y1, y2, isX: true)
            : x1.Output.Mean * x2.Output.Mean * (y1.Output.Variance - y2.Output.Variance) + y1.Output.Mean * y2.Output.Mean * (x2.Output.Variance - x1.Output.Variance);
        _covariance += weight * (shared + (real.Mean - _mean.Real) * (imaginary.Mean - _mean.Imaginary));
    }

    private Cumulants Product(LevelSpread x, LevelSpread y)
    {
        if (_curves is not null)
        {
            return Cumulants.OfProduct(x.Output, y.Output);
        }

        double mean = 0;
        for (int i = 0; i < x.Probabilities.Length; i++)
        {
            mean += x.Probabilities[i] * Given(x.First + i, y, isX: true);
        }

        var mixture = new Mixture(mean);
        for (int i = 0; i < x.Probabilities.Length; i++)
        {
            for (int j = 0; j < y.Probabilities.Length; j++)
            {
                mixture.Add(x.Probabilities[i] * y.Probabilities[j], _surface.Value(x.First + i, y.First + j));
            }
        }

        return mixture.Cumulants;
    }

    // The covariance of the two table entries that pair one input with each part of the other.
    private double Shared(LevelSpread common, LevelSpread first, LevelSpread second, bool isX)
    {
        double meanOfFirst = 0, meanOfSecond = 0, meanOfBoth = 0;
        for (int i = 0; i < common.Probabilities.Length && common.Probabilities.Length > 1; i++)
        {
            double p = common.Probabilities[i], a = Given(common.First + i, first, isX), b = Given(common.First + i, second, isX);
            (meanOfFirst, meanOfSecond, meanOfBoth) = (meanOfFirst + p * a, meanOfSecond + p * b, meanOfBoth + p * a * b);
        }

        return meanOfBoth - meanOfFirst * meanOfSecond;
    }

    // The mean table entry with one input at a fixed level.
    private double Given(int level, LevelSpread other, bool isX)
    {
        double sum = 0;
        for (int i = 0; i < other.Probabilities.Length; i++)
        {
            sum += other.Probabilities[i] * (isX ? _surface.Value(level, other.First + i) : _surface.Value(other.First + i, level));
        }

        return sum;
    }
}
