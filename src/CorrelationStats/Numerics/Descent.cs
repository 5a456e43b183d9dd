using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace CorrelationStats;

/// <summary>Finds a local minimum of a smooth function of a few variables, each with a scale of about 1.</summary>
/// <remarks>
/// Newton's method, step = −H⁻¹·gradient, with the Hessian H from differences of the gradient. Once the value no
/// longer changes, the search must go on by the gradient alone, or half the digits of the position are lost. Our own
/// because Math.NET's line searches throw there.
/// </remarks>
internal sealed class Descent
{
    // Near a minimum Newton's method needs only a few steps. The cap ends a search that slides towards infinity.
    private const int MaxSteps = 80;

    // A direction that gains nothing at a millionth of its length is given up.
    private const int MaxHalvings = 20;

    // The quadratic model is trusted no further than the scale of the variables.
    private const double LongestStep = 1;

    // A shorter step than this would only follow the rounding of the gradient.
    private const double ShortestStep = 1e-12;

    // Where the value does not change, the gradient must shrink to this share, so that rounding is not taken for gain.
    private const double RequiredGradientRatio = 0.7;

    private readonly Func<double[], (double Value, double[] Gradient)> _function;
    private readonly double _rounding;
    private double[] _point;
    private double _value;
    private double[] _gradient;

    private Descent(double[] start, Func<double[], (double Value, double[] Gradient)> function, double rounding)
    {
        _function = function;
        _rounding = rounding;
        _point = start;
        (_value, _gradient) = function(start);
    }

    /// <summary>The minimum that is reached by going downhill from a starting point.</summary>
    /// <param name="start">The starting point.</param>
    /// <param name="function">Gives the value and the gradient at a point.</param>
    /// <param name="rounding">The absolute rounding error of the function's value.</param>
    public static (double[] Point, double Value) Minimize(
        double[] start, Func<double[], (double Value, double[] Gradient)> function, double rounding)
    {
        var search = new Descent(start, function, rounding);
        bool moving = start.Length > 0 && double.IsFinite(search._value);
        for (int step = 0; step < MaxSteps && moving; step++)
        {
            Matrix<double> hessian = search.Hessian();
            moving = hessian.ForAll(double.IsFinite) && search.TryMove(search.NewtonStep(hessian));
        }

        return (search._point, search._value);
    }

    // Forward differences of the gradient, over the distance that balances their truncation against their rounding.
    private Matrix<double> Hessian()
    {
        double distance = Math.Sqrt(_rounding);
        return Matrix<double>.Build.DenseOfRowArrays(Enumerable.Range(0, _point.Length).Select(Row));

        double[] Row(int i)
        {
            double[] beside = [.. _point];
            beside[i] += distance;
            return [.. _function(beside).Gradient.Zip(_gradient, (there, here) => (there - here) / distance)];
        }
    }

    // Along each principal axis of the Hessian the step is −slope/curvature. The curvature counts by its magnitude, so
    // that the step leads away from a saddle, and is raised where the step would be too long.
    private Vector<double> NewtonStep(Matrix<double> hessian)
    {
        Evd<double> axes = ((hessian + hessian.Transpose()) / 2).Evd(Symmetricity.Symmetric);
        Vector<double> slopes = axes.EigenVectors.TransposeThisAndMultiply(Vector<double>.Build.Dense(_gradient));
        return axes.EigenVectors * slopes.MapIndexed(StepAlong);

        double StepAlong(int axis, double slope)
        {
            double curvature = Math.Abs(axes.EigenValues[axis].Real) + _rounding;
            return -slope / Math.Max(curvature, Math.Abs(slope) / LongestStep);
        }
    }

    // Halves the step until it leads to a better point, and moves there. False if there is none.
    private bool TryMove(Vector<double> step)
    {
        for (int halving = 0; halving < MaxHalvings && step.InfinityNorm() > ShortestStep; halving++)
        {
            double[] next = [.. _point.Select((x, i) => x + step[i])];
            (double value, double[] gradient) = _function(next);
            bool sameValue = Math.Abs(value - _value) <= _rounding;
            bool isBetter = sameValue
                ? gradient.Max(Math.Abs) < RequiredGradientRatio * _gradient.Max(Math.Abs)
                : value < _value;
            if (isBetter)
            {
                (_point, _value, _gradient) = (next, value, gradient);
                return true;
            }

            // If even the expected gain is lost in rounding, a shorter step cannot do better.
            if (sameValue && Math.Abs(step.DotProduct(Vector<double>.Build.Dense(_gradient))) <= _rounding)
            {
                break;
            }

            step /= 2;
        }

        return false;
    }
}
