using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace CorrelationStats;

/// <summary>The same-sample errors of a corrected slice, in memory that it keeps. It serves one thread at a time.</summary>
internal sealed class SliceNoise(CharacteristicCurve curve, SliceLayout layout)
{
    private static readonly Complex32 s_unknown = new(float.PositiveInfinity, float.PositiveInfinity);

    private readonly InputSeries[] _series = Array.ConvertAll(layout.Autos, _ => new InputSeries(curve, sigma: 1));
    private readonly WeakNoise[] _weak = new WeakNoise[layout.Inputs];

    /// <param name="covariances">The corrected slice.</param>
    /// <param name="sigmas">Each input's σ in it, or NaN.</param>
    /// <param name="scale">A value times this is a covariance in the units of the thresholds squared.</param>
    /// <param name="samples">N, the number of complex samples.</param>
    /// <param name="errors">Receives the errors, in the units of the values.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(
        ReadOnlySpan<Complex32> covariances, ReadOnlySpan<double> sigmas, double scale, long samples, Span<Complex32> errors)
    {
        for (int input = 0; input < sigmas.Length; input++)
        {
            if (!double.IsNaN(sigmas[input]))
            {
                _series[input].Set(curve, sigmas[input]);
                _weak[input] = new(_series[input]);
            }
        }

        double products = 2.0 * samples, inverseScale = 1 / scale;
        for (int place = 0; place < covariances.Length; place++)
        {
            int first = layout.First[place], second = layout.Second[place];
            double unit = sigmas[first] * sigmas[second] * inverseScale;
            var rho = new Complex(covariances[place].Real / unit, covariances[place].Imaginary / unit);
            if (!double.IsFinite(rho.Real + rho.Imaginary))
            {
                errors[place] = s_unknown;
                continue;
            }

            Complex error = first == second
                ? RelativeErrorOfVariance(_series[first], products)
                : ErrorsOfCross(first, second, rho, products);
            errors[place] = new((float)(error.Real * unit), (float)(error.Imaginary * unit));
        }
    }

    // The power P scatters by √((⟨X̂⁴⟩ − P²)/2N), and d ln σ² = 2·dP/(dP/d ln σ).
    private static double RelativeErrorOfVariance(InputSeries input, double products)
    {
        double variance = Math.Max(input.Mean(4) - input.Mean(2) * input.Mean(2), 0);
        return 2 * Math.Sqrt(variance / products) / Math.Abs(input.PowerSlope);
    }

    // In units of σ₁σ₂. Rounding to floats may have put a saturated ρ just outside the disc.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Complex ErrorsOfCross(int first, int second, Complex rho, double products) =>
        WeakNoise.Errors(_weak[first], _weak[second], rho, products, ofCovariance: true)
        ?? BaselineNoise.InFull(
            _series[first],
            _series[second],
            Saturation.Join(rho.Real, rho.Imaginary),
            products,
            PowerSource.SameSamples,
            ofCovariance: true);
}
