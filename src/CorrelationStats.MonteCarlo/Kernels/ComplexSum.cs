using System.Numerics;

namespace CorrelationStats.MonteCarlo;

/// <summary>A sum whose rounding error does not grow with the number of terms.</summary>
internal struct ComplexSum
{
    private CompensatedSum _real;
    private CompensatedSum _imaginary;

    public void Add(Complex term)
    {
        _real.Add(term.Real);
        _imaginary.Add(term.Imaginary);
    }

    /// <summary>Returns the sum, and starts again from zero.</summary>
    public Complex Take()
    {
        var total = new Complex(_real.Value, _imaginary.Value);
        this = default;
        return total;
    }
}
