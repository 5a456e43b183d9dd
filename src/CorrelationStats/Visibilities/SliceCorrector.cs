using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace CorrelationStats;

/// <summary>Corrects one slice after another, in memory that it keeps. It serves one thread at a time.</summary>
/// <remarks>
/// <see cref="WeakVisibilities"/> does nearly all the values. The autocorrelations and the strong values are done here
/// one by one, in double precision.
/// </remarks>
internal sealed class SliceCorrector
{
    // A value and the two powers that set its limit are each rounded to a float.
    private const double Rounding = 2 * Saturation.FloatRounding;

    private readonly CharacteristicCurve _curve;
    private readonly SliceLayout _layout;
    private readonly RowInterpolation _rows;
    private readonly WeakVisibilities _weak;
    private readonly double[] _powers;
    private readonly double[] _sigmas;

    // An input's long series is made only if the slice has a strong value of it.
    private readonly ArrayInput[] _strongInputs;
    private readonly bool[] _isStrongInputSet;

    public SliceCorrector(CharacteristicCurve curve, SliceLayout layout, RowInterpolation rows)
    {
        _curve = curve;
        _layout = layout;
        _rows = rows;
        _weak = new(layout, curve.Folded);
        _powers = new double[layout.Inputs];
        _sigmas = new double[layout.Inputs];
        _strongInputs = Array.ConvertAll(_powers, _ => ArrayInput.Reusable(curve));
        _isStrongInputSet = new bool[layout.Inputs];
    }

    /// <summary>Each input's σ in the last slice, or NaN.</summary>
    public ReadOnlySpan<double> Sigmas => _sigmas;

    /// <summary>What works out the errors. Its memory is taken at the first use.</summary>
    public SliceNoise Noise => field ??= new(_curve, _layout);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public VisibilitySummary Correct(Span<Complex32> slice, double scale)
    {
        int unattainable = FindSigmas(slice, scale);
        int skipped = 0, saturated = 0;
        for (int start = 0; start < slice.Length; start += WeakVisibilities.BlockSize)
        {
            (ulong flagged, ulong unsolved) = _weak.CorrectBlock(slice, start);
            skipped += BitOperations.PopCount(flagged);
            for (; unsolved != 0; unsolved &= unsolved - 1)
            {
                int place = start + BitOperations.TrailingZeroCount(unsolved);
                int first = _layout.First[place], second = _layout.Second[place];
                ref Complex32 value = ref slice[place];
                double unit = _sigmas[first] * _sigmas[second] / scale;
                if (place == _layout.Autos[first])
                {
                    value = new((float)unit, 0);
                }
                else if (value.IsNaN())
                {
                    skipped++;
                }
                else
                {
                    (Complex rho, bool isPast) = SolveStrong(first, second, scale * value.ToComplex());
                    value = new((float)(rho.Real * unit), (float)(rho.Imaginary * unit));
                    saturated += isPast ? 1 : 0;
                }
            }
        }

        return new(skipped, saturated, unattainable);
    }

    // Returns the number of unattainable powers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindSigmas(ReadOnlySpan<Complex32> slice, double scale)
    {
        // A loop of its own lets the processor fetch the scattered autocorrelations together.
        for (int input = 0; input < _powers.Length; input++)
        {
            _powers[input] = scale * slice[_layout.Autos[input]].Real;
        }

        Array.Clear(_isStrongInputSet);
        Span<double> row = stackalloc double[_rows.Width];
        double rootOfScale = Math.Sqrt(scale);
        int unattainable = 0;
        for (int input = 0; input < _powers.Length; input++)
        {
            double power = _powers[input];
            if (_rows.TryFillRow(power, row))
            {
                _sigmas[input] = row[InputTable.SigmaColumn];
                _weak.Set(input, row, rootOfScale);
            }
            else
            {
                _sigmas[input] = double.NaN;
                _weak.Flag(input);
                unattainable += power == 0 || double.IsNaN(power) ? 0 : 1;
            }
        }

        return unattainable;
    }

    private (Complex Rho, bool IsPast) SolveStrong(int first, int second, Complex mean)
    {
        var baseline = new Baseline(StrongInput(first), StrongInput(second));
        (double real, bool realIsPast) = SolvePart(baseline, mean.Real, oddPart: false);
        (double imaginary, bool imaginaryIsPast) = SolvePart(baseline, mean.Imaginary, oddPart: true);
        bool isOutsideDisc = real * real + imaginary * imaginary > 1 + 2 * Rounding;
        return (Saturation.Join(real, imaginary), realIsPast || imaginaryIsPast || isOutsideDisc);
    }

    private static (double Rho, bool IsPast) SolvePart(Baseline baseline, double mean, bool oddPart)
    {
        ArrayInput x = baseline.X, y = baseline.Y;
        double meanAtZero = oddPart ? 0 : x.Mean * y.Mean;
        if (mean == meanAtZero)
        {
            return (0, false);
        }

        // Without a series, a baseline would take the exact integrals. They allocate, and floats do not need them.
        return baseline.HasSeries
            ? baseline.Solve(mean, oddPart, Rounding)
            : new QuadratureInverse(x.ScaledCurve, y.ScaledCurve, oddPart)
                .Solve(mean, meanAtZero, 1 / (x.InverseSlope * y.InverseSlope), Rounding);
    }

    private ArrayInput StrongInput(int input)
    {
        if (!_isStrongInputSet[input])
        {
            // The long series must agree with its row to the last digit, so this row is not interpolated.
            Span<double> row = stackalloc double[_rows.Width];
            InputTable.TryFillRow(_curve, _powers[input], row);
            _strongInputs[input].Set(_powers[input], row);
            _isStrongInputSet[input] = true;
        }

        return _strongInputs[input];
    }
}
