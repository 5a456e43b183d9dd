namespace CorrelationStats;

/// <summary>The correlations of the four real inputs of two products: a later one, A, and an earlier one, B.</summary>
/// <param name="RhoA">⟨x of A · y of A⟩.</param>
/// <param name="RhoB">⟨x of B · y of B⟩.</param>
/// <param name="Xx">⟨x of A · x of B⟩.</param>
/// <param name="Xy">⟨x of A · y of B⟩.</param>
/// <param name="Yx">⟨y of A · x of B⟩.</param>
/// <param name="Yy">⟨y of A · y of B⟩.</param>
internal readonly record struct TwoProducts(double RhoA, double RhoB, double Xx, double Xy, double Yx, double Yy)
{
    /// <summary>The covariance of the two products without quantization, by Isserlis's theorem.</summary>
    public double UnquantizedCovariance => Xx * Yy + Xy * Yx;

    /// <summary>
    /// The same four correlations between x and w of each product, where w is the part of y that x lacks.
    /// </summary>
    /// <remarks>w = (y − ρ·x)/√(1 − ρ²). At ρ = ±1 there is no such part, and it correlates with nothing.</remarks>
    public (double Xx, double Xw, double Wx, double Ww) Independent
    {
        get
        {
            double scaleA = InverseScatter(RhoA), scaleB = InverseScatter(RhoB);
            double xw = Xy - RhoB * Xx;
            double ww = Yy - RhoB * Yx - RhoA * xw;
            return (Xx, Bounded(xw * scaleB), Bounded((Yx - RhoA * Xx) * scaleA), Bounded(ww * scaleA * scaleB));

            static double InverseScatter(double rho) => Math.Abs(rho) < 1 ? 1 / Math.Sqrt((1 - rho) * (1 + rho)) : 0;

            // Near ρ = ±1 the scales magnify rounding.
            static double Bounded(double correlation) => Math.Clamp(correlation, -1, 1);
        }
    }

    /// <summary>
    /// κ, the highest correlation between any mixture of A's inputs and any mixture of B's; in [0, 1].
    /// </summary>
    /// <remarks>It is the larger singular value of <see cref="Independent"/>.</remarks>
    public double Closeness
    {
        get
        {
            (double xx, double xw, double wx, double ww) = Independent;
            return Math.Min((Length(xx + ww, xw - wx) + Length(xx - ww, xw + wx)) / 2, 1);

            static double Length(double first, double second) => Math.Sqrt(first * first + second * second);
        }
    }

    /// <summary>The same products, with x and y of A exchanged.</summary>
    public TwoProducts SwappedInA => new(RhoA, RhoB, Yx, Yy, Xx, Xy);

    /// <summary>The same products, with x and y of B exchanged.</summary>
    public TwoProducts SwappedInB => new(RhoA, RhoB, Xy, Xx, Yy, Yx);
}
