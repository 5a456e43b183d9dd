using System.Numerics;

namespace CorrelationStats;

/// <summary>⟨exp iωx⟩ − 1 for a tilted product, at evenly spaced ω. Without the 1 it keeps its digits near ω = 0.</summary>
internal sealed class CharacteristicFunction
{
    private readonly double[] _values, _masses, _real, _imaginary, _turnReal, _turnImaginary;

    /// <summary>Products less likely than <paramref name="least"/> after the tilt are left out.</summary>
    public CharacteristicFunction(GeneratingFunction function, double theta, double least)
    {
        var tilted = new double[function.Values.Length];
        function.Tilt(theta, tilted);
        Terms = tilted.Count(mass => mass > least);
        int padded = (Terms + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        (_values, _masses, _real, _imaginary) = (new double[padded], new double[padded], new double[padded], new double[padded]);
        (_turnReal, _turnImaginary) = (new double[padded], new double[padded]);
        for (int i = 0, kept = 0; i < tilted.Length; i++)
        {
            if (tilted[i] > least)
            {
                (_values[kept], _masses[kept]) = (function.Values[i], tilted[i]);
                kept++;
            }
        }
    }

    public int Terms { get; }

    /// <summary>Sets the step in ω, once, before the first <see cref="Next"/>.</summary>
    public void Start(double step)
    {
        for (int i = 0; i < Terms; i++)
        {
            (double sine, double cosine) = Math.SinCos(step * _values[i] / 2);
            (_turnReal[i], _turnImaginary[i]) = (-2 * sine * sine, 2 * sine * cosine);
        }
    }

    public Complex Next()
    {
        Vector<double> real = default, imaginary = default;
        for (int i = 0; i < _values.Length; i += Vector<double>.Count)
        {
            // (1 + d)(1 + r) − 1 = d + r + d·r.
            Vector<double> a = new(_real, i), b = new(_imaginary, i), c = new(_turnReal, i), d = new(_turnImaginary, i), mass = new(_masses, i);
            (a, b) = (a + (c + (a * c - b * d)), b + (d + (a * d + b * c)));
            a.CopyTo(_real, i);
            b.CopyTo(_imaginary, i);
            (real, imaginary) = (real + mass * a, imaginary + mass * b);
        }

        return new(Vector.Sum(real), Vector.Sum(imaginary));
    }
}
