using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace CorrelationStats;

/// <summary>Finds a local minimum of a smooth function of a few variables, each of which matters on a scale of about 1.</summary>
/// <remarks>
/// Newton's method, with the Hessian from differences of the gradient. Our own because it must go on by the gradient alone once the
/// value no longer changes, or half the digits of the position are lost; Math.NET's line searches throw there.
/// </remarks>
internal static class Descent
{
    private const int MaxSteps = 80, MaxHalvings = 20;
    private const double LongestStep = 1;

    public static (double[] Point, double Value) From(double[] start, Func<double[], (double Value, double[] Gradient)> function, double rounding)
    {
        double[] point = start;
        (double value, double[] gradient) = function(point);
        double nudge = Math.Sqrt(rounding);
        bool moving = point.Length > 0 && double.IsFinite(value);
        for (int step = 0; step < MaxSteps && moving; step++)
        {
            Matrix<double> hessian = Matrix<double>.Build.DenseOfRowArrays(point.Select((_, i) => Curvature(i)));
            if (!hessian.ForAll(double.IsFinite))
            {
                break;
            }

            moving = Advance(Downhill((hessian + hessian.Transpose()) / 2, Vector<double>.Build.Dense(gradient), rounding));
        }

        return (point, value);

        double[] Curvature(int i)
        {
            double[] beside = [.. point];
            beside[i] += nudge;
            return [.. function(beside).Gradient.Zip(gradient, (there, here) => (there - here) / nudge)];
        }

        bool Advance(Vector<double> move)
        {
            for (int halving = 0; halving < MaxHalvings && move.InfinityNorm() > 1e-12; halving++, move /= 2)
            {
                double[] next = [.. point.Select((x, i) => x + move[i])];
                (double nextValue, double[] nextGradient) = function(next);
                bool level = Math.Abs(nextValue - value) <= rounding;
                if (level ? nextGradient.Max(Math.Abs) < 0.7 * gradient.Max(Math.Abs) : nextValue < value)
                {
                    (point, value, gradient) = (next, nextValue, nextGradient);
                    return true;
                }

                if (level && Math.Abs(move.DotProduct(Vector<double>.Build.Dense(gradient))) <= rounding)
                {
                    break;
                }
            }

            return false;
        }
    }

    // Each curvature counts by its magnitude, so that the step leads away from a saddle, and is raised where the step would be too long.
    private static Vector<double> Downhill(Matrix<double> hessian, Vector<double> gradient, double rounding)
    {
        Evd<double> axes = hessian.Evd(Symmetricity.Symmetric);
        return axes.EigenVectors * axes.EigenVectors.TransposeThisAndMultiply(gradient)
            .MapIndexed((i, slope) => -slope / Math.Max(Math.Abs(axes.EigenValues[i].Real) + rounding, Math.Abs(slope) / LongestStep));
    }
}
