using System.Numerics;

namespace CorrelationStats;

/// <summary>
/// The characteristic function φ(ω) = ⟨exp iωx⟩ of an exponentially tilted product, at evenly spaced ω.
/// </summary>
/// <remarks>
/// From one ω to the next, each term exp iωx turns through a fixed angle, so a step takes one complex multiplication
/// and no sine. Every such factor is held less 1, and so is the result. That keeps the digits of φ − 1 near ω = 0,
/// which matter because φ is raised to the number of products.
/// </remarks>
internal sealed class CharacteristicFunction
{
    // Terms of probability 0 fill up the last vector.
    private readonly double[] _values;
    private readonly double[] _probabilities;

    // exp(iωx) − 1 for each term, at the current ω.
    private readonly double[] _real;
    private readonly double[] _imaginary;

    // exp(i·step·x) − 1 for each term.
    private readonly double[] _rotationReal;
    private readonly double[] _rotationImaginary;

    /// <summary>The function at ω = 0.</summary>
    /// <param name="cumulants">The product's cumulant generating function.</param>
    /// <param name="theta">θ: each probability is tilted by the factor exp θx.</param>
    /// <param name="negligible">A value whose tilted probability is no more than this is left out.</param>
    public CharacteristicFunction(CumulantGeneratingFunction cumulants, double theta, double negligible)
    {
        var tilted = new double[cumulants.Values.Length];
        cumulants.TiltedProbabilities(theta, tilted);
        Terms = tilted.Count(probability => probability > negligible);

        int padded = (Terms + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        _values = new double[padded];
        _probabilities = new double[padded];
        _real = new double[padded];
        _imaginary = new double[padded];
        _rotationReal = new double[padded];
        _rotationImaginary = new double[padded];

        int kept = 0;
        for (int i = 0; i < tilted.Length; i++)
        {
            if (tilted[i] > negligible)
            {
                _values[kept] = cumulants.Values[i];
                _probabilities[kept] = tilted[i];
                kept++;
            }
        }
    }

    /// <summary>The number of values that were kept, which is the cost of one step.</summary>
    public int Terms { get; }

    /// <summary>Sets the step in ω. Call it once, before the first <see cref="NextMinusOne"/>.</summary>
    public void SetStep(double step)
    {
        for (int i = 0; i < Terms; i++)
        {
            // By the half-angle formulas, since cos α − 1 would cancel for a small angle.
            (double sine, double cosine) = Math.SinCos(step * _values[i] / 2);
            _rotationReal[i] = -2 * sine * sine;
            _rotationImaginary[i] = 2 * sine * cosine;
        }
    }

    /// <summary>Advances ω by one step, and returns φ(ω) − 1.</summary>
    public Complex NextMinusOne()
    {
        Vector<double> sumReal = default;
        Vector<double> sumImaginary = default;
        for (int i = 0; i < _values.Length; i += Vector<double>.Count)
        {
            // For the term t = a + ib and the rotation r = c + id, (1 + t)(1 + r) − 1 = t + r + t·r.
            var a = new Vector<double>(_real, i);
            var b = new Vector<double>(_imaginary, i);
            var c = new Vector<double>(_rotationReal, i);
            var d = new Vector<double>(_rotationImaginary, i);
            var probability = new Vector<double>(_probabilities, i);
            Vector<double> real = a + (c + (a * c - b * d));
            Vector<double> imaginary = b + (d + (a * d + b * c));
            real.CopyTo(_real, i);
            imaginary.CopyTo(_imaginary, i);
            sumReal += probability * real;
            sumImaginary += probability * imaginary;
        }

        return new Complex(Vector.Sum(sumReal), Vector.Sum(sumImaginary));
    }
}
