using static System.FormattableString;

namespace CorrelationStats.MonteCarlo;

/// <summary>One simulated statistic beside its theory.</summary>
/// <remarks>Means are in units of the product, and variances in its square.</remarks>
public sealed class ComparisonRow
{
    internal ComparisonRow(Quantity quantity, double theory, double simulated, double standardError)
    {
        Quantity = quantity;
        Theory = theory;
        Simulated = simulated;
        StandardError = standardError;
    }

    /// <summary>What is compared.</summary>
    public Quantity Quantity { get; }

    /// <summary>The value that the theory predicts.</summary>
    public double Theory { get; }

    /// <summary>The value that the simulation found.</summary>
    public double Simulated { get; }

    /// <summary>How far apart chance and rounding would put the two if the theory were right; at least 0.</summary>
    /// <remarks>
    /// <para>
    /// For a mean over R realizations it is √(v/R), where v is the larger of the predicted and the simulated variance.
    /// For a variance it is v·√(2/(R − 1) + κ/R), where κ is the predicted excess kurtosis, and v is the predicted
    /// variance, or its logarithmic mean with a larger simulated one. Along and across the signal, κ is an upper bound;
    /// with four levels that shrinks z noticeably below N ≈ 1000. For the covariance it is the larger of the predicted
    /// and the simulated error.
    /// </para>
    /// <para>
    /// It includes the rounding of the theory: 10⁻¹³ of a mean, and at a complex ρ 10⁻¹⁰ of the variance. So a
    /// noiseless case, such as two levels at ρ = 1, has a finite z. With dependent samples, κ is raised to match, and
    /// a variance is allowed 0.1% for the accuracy of the simulated lags and of the theory.
    /// </para>
    /// </remarks>
    public double StandardError { get; }

    /// <summary>Simulated less theory, in standard errors; never NaN.</summary>
    /// <remarks>
    /// With a right theory and many realizations it is a standard normal. With few realizations or rare levels it errs
    /// towards 0. To detect a 2% error in a variance at |z| > 4.5 takes over 100,000 realizations, whatever N is.
    /// </remarks>
    public double Z => Simulated == Theory ? 0 : (Simulated - Theory) / StandardError;

    /// <summary>The row in any culture, such as "RealMean: 1.5719 ± 0.0012, theory 1.57238, z = -0.40".</summary>
    public override string ToString() =>
        Invariant($"{Quantity}: {WithError.Format(Simulated, StandardError)}, theory {Theory:G6}, z = {Z:F2}");
}
