using System.Numerics;

namespace CorrelationStats.MonteCarlo;

/// <summary>The spread of the realizations along a direction in the complex plane, and across it.</summary>
/// <param name="Signal">The component of the signal along that direction.</param>
/// <param name="Along">The noise in amplitude.</param>
/// <param name="Across">The noise in phase.</param>
/// <param name="Coskewness">The mean of the deviation along times the square of that across, each standardized.</param>
internal sealed record SignalAxes(
    double Signal, ComponentStatistics Along, ComponentStatistics Across, double Coskewness)
{
    /// <summary>The signal over the noise along it.</summary>
    public double Snr => Along.Snr(Signal);

    /// <summary>Signal and noise come from one component here, so their coskewness is its skewness.</summary>
    public double SnrError => Along.SnrError(Signal, signalComponent: Along, coskewness: Along.Skewness);

    /// <summary>The signal over the noise across it.</summary>
    public double PhaseSnr => Across.Snr(Signal);

    public double PhaseSnrError => Across.SnrError(Signal, signalComponent: Along, Coskewness);

    /// <summary>Rotates the moments of the real and imaginary parts into the direction of a phasor.</summary>
    /// <param name="moments">Of the real and imaginary parts.</param>
    /// <param name="phasor">Of any length; zero counts as real.</param>
    /// <remarks>
    /// At phase φ, along = cos φ·Re + sin φ·Im and across = cos φ·Im − sin φ·Re. So each rotated moment is a sum of
    /// mixed moments of the same order. Those are kept to order 4: enough for the errors of a variance and an SNR, but
    /// not for the errors of skewness and kurtosis.
    /// </remarks>
    public static SignalAxes Rotated(RealizationMoments moments, Complex phasor)
    {
        Complex direction = PolarRho.Of(phasor).Phasor;
        double cos = direction.Real;
        double sin = direction.Imaginary;

        // Each part has its own unit, and the rotated moments take the larger.
        double unit = Math.Max(moments.RealUnit, moments.ImaginaryUnit);
        double realScale = unit == 0 ? 0 : moments.RealUnit / unit;
        double imaginaryScale = unit == 0 ? 0 : moments.ImaginaryUnit / unit;

        var along = new ComponentStatistics(moments.Count, unit, order => Moment(order, 0));
        var across = new ComponentStatistics(moments.Count, unit, order => Moment(0, order));
        double coskewness = along.RmsInUnits == 0 || across.RmsInUnits == 0
            ? 0
            : Moment(1, 2) / (along.RmsInUnits * across.RmsInUnits * across.RmsInUnits);
        double signal = phasor.Real * cos + phasor.Imaginary * sin;
        return new(signal, along, across, coskewness);

        // The mean of along^p · across^q.
        double Moment(int p, int q)
        {
            if (p + q > RealizationMoments.HighestMixedOrder)
            {
                return 0;
            }

            // Rounding can take the variance across a thin ellipse below zero.
            double moment = Expand(p, q, 0, 0);
            return p + q == 2 ? Math.Max(moment, 0) : moment;
        }

        // The mean of along^p · across^q · Re^j · Im^k. Each call writes one rotated factor in terms of Re and Im.
        double Expand(int p, int q, int j, int k)
        {
            if (p > 0)
            {
                // along = cos φ·Re + sin φ·Im
                double fromReal = cos * realScale * Expand(p - 1, q, j + 1, k);
                double fromImaginary = sin * imaginaryScale * Expand(p - 1, q, j, k + 1);
                return fromReal + fromImaginary;
            }

            if (q > 0)
            {
                // across = cos φ·Im − sin φ·Re
                double fromImaginary = cos * imaginaryScale * Expand(0, q - 1, j, k + 1);
                double fromReal = sin * realScale * Expand(0, q - 1, j + 1, k);
                return fromImaginary - fromReal;
            }

            return moments[j, k];
        }
    }
}
