namespace CorrelationStats;

/// <summary>K(θ) = ln ⟨exp θx⟩ for a product x less its mean, with the relative accuracy that a multiple of 2⁶⁴ needs.</summary>
internal sealed class GeneratingFunction(double[] values, double[] probabilities, double deviation)
{
    private readonly double[] _logs = Array.ConvertAll(probabilities, Math.Log);

    /// <summary>Ascending.</summary>
    public double[] Values => values;

    public double LogChanceOfLargest => probabilities[^1] > 0.5 ? Remainders.LogOnePlus(-probabilities[..^1].Sum()) : _logs[^1];

    public double At(double theta)
    {
        double peak = Peak(theta), sum = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double y = theta * values[i];
            sum += peak > 1 ? Math.Exp(_logs[i] + y - peak) : y > 40 ? Math.Exp(_logs[i] + y) : probabilities[i] * Remainders.Exp(y);
        }

        return peak > 1 ? peak + Math.Log(sum) : Remainders.LogOnePlus(sum);
    }

    /// <summary>The probabilities times exp θx, scaled to add up to 1.</summary>
    public void Tilt(double theta, Span<double> tilted)
    {
        double peak = Peak(theta), total = 0;
        for (int i = 0; i < values.Length; i++)
        {
            total += tilted[i] = Math.Exp(_logs[i] + theta * values[i] - peak);
        }

        foreach (ref double mass in tilted)
        {
            mass /= total;
        }
    }

    /// <summary>The θ that makes exp(count·K − θ·excess)/θ least. The pole keeps it above 0 even at the mean.</summary>
    public double Saddlepoint(double count, double excess)
    {
        var tilted = new double[values.Length];
        double spread = deviation * Math.Sqrt(count), low = Math.Log(Math.Min(excess / spread + 1, StandardNormal.Reach) / spread), high = low;
        for (double step = 0.25; step < 1000 && Slope(low) > 0; step *= 2)
        {
            (high, low) = (low, low - step);
        }

        for (double step = 0.25; step < 500 && Slope(high) < 0; step *= 2)
        {
            (low, high) = (high, high + step);
        }

        return Math.Exp(Root.Find(Slope, low, high, tolerance: 1e-5));

        double Slope(double logTheta)
        {
            double theta = Math.Exp(logTheta);
            Tilt(theta, tilted);
            return Math.Asinh((count * Sums.Dot(tilted, values) - excess - 1 / theta) / spread);
        }
    }

    private double Peak(double theta)
    {
        double peak = double.NegativeInfinity;
        for (int i = 0; i < values.Length; i++)
        {
            peak = Math.Max(peak, _logs[i] + theta * values[i]);
        }

        return peak;
    }
}
