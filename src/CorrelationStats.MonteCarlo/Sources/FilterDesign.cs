using System.Numerics;

namespace CorrelationStats.MonteCarlo;

/// <summary>Designs the four filters that turn two white noises, g and h, into the u and v of given signals.</summary>
/// <remarks>
/// At each frequency the filters of x and y are the Hermitian square root of the matrix of spectra S:
/// H = (S + √det S)/√(trace S + 2√det S). Unlike Cholesky's factor, it stays smooth where S is singular. The delay
/// turns the phase of x's row. The taps are cut off at ±L, and L is doubled until that changes no lag of u and v by
/// more than a tolerance. Last, lag 0 is made exact. Changing any constant here changes the results of seeds.
/// </remarks>
internal static class FilterDesign
{
    // The errors of the lags change sign, so this moves a variance by under 0.1%.
    private const double Tolerance = 1e-3;

    // Endless lags fall as 1/τ, so the length of the filter goes as one over this.
    private const double ToleranceOfEndlessLags = 2.5e-3;

    // In units of β. No shorter filter meets the tolerance on endless lags, unless they are very weak.
    private const int ShortestEndlessReach = 256;

    // Overlaps of 2L are then whole steps of real samples.
    private const int ShortestReach = 16;

    // Enough for the highest oversampling, and for the longest lags with the longest delay.
    private const int LongestReach = 1 << 18;

    // The lags of a filter run from −2L to 2L, and the grid of frequencies must hold them.
    private const int PointsPerReach = 4;

    /// <summary>The taps from −L to L of four filters: g to u, h to u, g to v, and h to v.</summary>
    public static Complex[][] Taps(SignalPair signals, CancellationToken cancellationToken)
    {
        double tolerance = signals.HasEndlessLags ? ToleranceOfEndlessLags : Tolerance;
        int shortest = signals.HasEndlessLags ? (int)(ShortestEndlessReach * signals.Oversampling) : ShortestReach;
        int reach = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(signals.Reach, shortest));
        for (; ; reach *= 2)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var transform = new RepeatableTransform(PointsPerReach * reach);
            Complex[][] ideal = IdealResponses(signals, transform);
            Complex[][] taps = Array.ConvertAll(ideal, response => CutOff(response, reach, signals.IsReal, transform));
            if (reach >= LongestReach || LargestLagError(taps, ideal, transform) <= tolerance)
            {
                MakeLagZeroExact(taps);
                return taps;
            }
        }
    }

    private static Complex[][] IdealResponses(SignalPair signals, RepeatableTransform transform)
    {
        LagTable given = signals.Given;
        int points = transform.Points;
        Complex[] autos = transform.Spectrum(lag => given.BothAutosAt(lag), given.Reach);
        Complex[] crosses = transform.Spectrum(lag => given.CrossAt(lag), given.Reach);
        (double X, Complex Y)[] axes = EllipseAxes.Weights(signals.Rho);
        Complex[][] responses = [new Complex[points], new Complex[points], new Complex[points], new Complex[points]];
        for (int k = 0; k < points; k++)
        {
            double frequency = Transform.Frequency(k, points);
            double gain = Math.Sqrt(BandPower(signals.Oversampling, frequency, points));
            (double xx, Complex xy, double yy) = SquareRoot(autos[k].Real, crosses[k], autos[k].Imaginary);
            Complex delay = Transform.Turn(frequency * signals.Delay);
            for (int axis = 0; axis < axes.Length; axis++)
            {
                Complex xWeight = gain * axes[axis].X * delay;
                Complex yWeight = gain * axes[axis].Y;
                responses[2 * axis][k] = xWeight * xx + yWeight * Complex.Conjugate(xy);
                responses[2 * axis + 1][k] = xWeight * xy + yWeight * yy;
            }
        }

        return responses;
    }

    /// <summary>The mean power of the flat band over one cell of the grid, so that its edge may lie anywhere.</summary>
    private static double BandPower(double oversampling, double frequency, int points)
    {
        double cellsInside = (0.5 / oversampling - Math.Abs(frequency)) * points;
        return oversampling == 1 ? 1 : oversampling * Math.Clamp(cellsInside + 0.5, 0, 1);
    }

    private static (double XX, Complex XY, double YY) SquareRoot(double x, Complex cross, double y)
    {
        // Rounding can leave the spectra just short of possible.
        x = Math.Max(x, 0);
        y = Math.Max(y, 0);
        double determinant = x * y - Power(cross);
        if (determinant < 0)
        {
            cross *= Math.Sqrt(x * y / Power(cross));
        }

        double root = Math.Sqrt(Math.Max(determinant, 0));
        double divisor = Math.Sqrt(x + y + 2 * root);
        return divisor == 0 ? default : ((x + root) / divisor, cross / divisor, (y + root) / divisor);
    }

    private static Complex[] CutOff(Complex[] response, int reach, bool isReal, RepeatableTransform transform)
    {
        Func<int, Complex> tapAt = transform.Series(k => response[k]);
        return [.. Enumerable.Range(-reach, 2 * reach + 1).Select(lag => isReal ? tapAt(lag).Real : tapAt(lag))];
    }

    private static double LargestLagError(Complex[][] taps, Complex[][] ideal, RepeatableTransform transform)
    {
        int reach = taps[0].Length / 2;
        Complex[][] actual = Array.ConvertAll(taps, filter => transform.Spectrum(lag => filter[reach + lag], reach));
        return Math.Max(Math.Max(ErrorOf(0, 0), ErrorOf(1, 1)), ErrorOf(0, 1));

        double ErrorOf(int first, int second)
        {
            Func<int, Complex> errorAt = transform.Series(k => SpectrumOf(actual, k) - SpectrumOf(ideal, k));
            return Math.Sqrt(Enumerable.Range(0, transform.Points).Max(lag => Power(errorAt(lag))));

            Complex SpectrumOf(Complex[][] responses, int k) =>
                responses[2 * first][k] * Complex.Conjugate(responses[2 * second][k])
                + responses[2 * first + 1][k] * Complex.Conjugate(responses[2 * second + 1][k]);
        }
    }

    /// <summary>Gram and Schmidt's steps give u and v unit variance, and no correlation at lag 0.</summary>
    /// <remarks>So each pair of samples has exactly the distribution asked for, and the mean has no bias.</remarks>
    private static void MakeLagZeroExact(Complex[][] taps)
    {
        Normalize(axis: 0);
        Complex overlap = LagZero(1, 0);
        for (int noise = 0; noise < 2; noise++)
        {
            taps[2 + noise] = [.. taps[2 + noise].Zip(taps[noise], (v, u) => v - overlap * u)];
        }

        Normalize(axis: 1);

        void Normalize(int axis)
        {
            double deviation = Math.Sqrt(LagZero(axis, axis).Real);
            for (int filter = 2 * axis; deviation > 0 && filter < 2 * axis + 2; filter++)
            {
                taps[filter] = Array.ConvertAll(taps[filter], tap => tap / deviation);
            }
        }

        Complex LagZero(int first, int second)
        {
            Complex sum = 0;
            for (int i = 0; i < taps[0].Length; i++)
            {
                sum += taps[2 * first][i] * Complex.Conjugate(taps[2 * second][i]);
                sum += taps[2 * first + 1][i] * Complex.Conjugate(taps[2 * second + 1][i]);
            }

            return sum;
        }
    }

    private static double Power(Complex value) => value.Real * value.Real + value.Imaginary * value.Imaginary;
}
