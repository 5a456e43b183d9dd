namespace CorrelationStats;

/// <summary>The product T = f(x)·g(y) of two step functions.</summary>
/// <remarks>Its jumps and coefficients are products too, so its series costs the levels, not their square.</remarks>
internal sealed class CurveSurface : StepSurface
{
    public CurveSurface(StepFunction x, StepFunction y)
        : base(x.Thresholds, y.Thresholds)
    {
        (X, Y) = (x, y);
        Powers = x.Powers & y.Powers;
        MeanAtZero = WithoutNegativeZero(x.Mean * y.Mean);
        VarianceAtZero = x.Variance * y.Variance + x.Variance * y.Mean * y.Mean + y.Variance * x.Mean * x.Mean;
        Scale = Math.Sqrt(x.Variance) * Math.Sqrt(y.Variance);
    }

    public StepFunction X { get; }

    public StepFunction Y { get; }

    public override double Value(int x, int y) => X.Values[x] * Y.Values[y];

    public override double Jump(int x, int y) => X.Jumps[x] * Y.Jumps[y];

    /// <inheritdoc/>
    /// <remarks>That of ρⁿ is cₙ(f)·cₙ(g). Gwinn (2004), eqs. 40 and 42, give the first few.</remarks>
    public override double[] Coefficients(int order)
    {
        ReadOnlySpan<double> x = X.HermiteCoefficients(order), y = Y.HermiteCoefficients(order);
        var products = new double[order + 1];
        for (int n = 0; n <= order; n++)
        {
            products[n] = WithoutNegativeZero(x[n] * y[n]);
        }

        return products;
    }

    protected override double Interaction(int x, int y) => (X.Values[x] - X.Mean) * (Y.Values[y] - Y.Mean);

    // −0 + 0 is +0, and a result should not print as "-0".
    private static double WithoutNegativeZero(double value) => value + 0.0;
}
