using System.Numerics;
using MathNet.Numerics.Random;

namespace CorrelationStats.Tests;

/// <summary>What a correlator measures, from samples drawn one by one with none of the library's integrals.</summary>
/// <param name="Product">The mean product, over 2 for complex samples.</param>
/// <param name="PowerX">The mean square of one part of x.</param>
/// <param name="PowerY">The same for y.</param>
internal readonly record struct MeasuredSums(Complex Product, double PowerX, double PowerY)
{
    public Complex Normalized => Product / Math.Sqrt(PowerX * PowerY);

    /// <summary>The curves of the studies, with thresholds in units of σ; null for no quantizer.</summary>
    public static CharacteristicCurve? CurveOf(int levels) => levels switch
    {
        0 => null,
        2 => CharacteristicCurve.TwoLevel,
        4 => CharacteristicCurve.Preset("vlba"),
        15 => CharacteristicCurve.Preset("mwa").ForInput(2),
        _ => CharacteristicCurve.Preset("meerkat").ForInput(20),
    };

    public static MeasuredSums[] Draw(CharacteristicCurve? curve, Complex rho, int samples, int trials, bool isReal = false)
    {
        var random = new Xoshiro256StarStar(samples + (int)(1e6 * (rho.Real + 3 * rho.Imaginary)), threadSafe: false);
        double own = Math.Sqrt(1 - rho.Magnitude * rho.Magnitude);
        var normals = new double[4 * samples];
        var sums = new MeasuredSums[trials];
        for (int trial = 0; trial < trials; trial++)
        {
            MathNet.Numerics.Distributions.Normal.Samples(random, normals, 0, 1);
            (Complex product, double powerX, double powerY) = (0, 0, 0);
            for (int i = 0; i < normals.Length; i += 4)
            {
                Complex signal = new(normals[i], normals[i + 1]);
                Complex x = Quantize(rho * signal + own * new Complex(normals[i + 2], normals[i + 3])), y = Quantize(signal);
                product += x * Complex.Conjugate(y);
                powerX += x.Real * x.Real + x.Imaginary * x.Imaginary;
                powerY += y.Real * y.Real + y.Imaginary * y.Imaginary;
            }

            double products = isReal ? samples : 2.0 * samples;
            sums[trial] = new(product / products, powerX / products, powerY / products);
        }

        return sums;

        Complex Quantize(Complex value) => new(Output(value.Real), isReal ? 0 : Output(value.Imaginary));

        double Output(double value) => curve is null ? value : curve.Weights[curve.Level(value)];
    }

    public static double Scatter(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.StandardDeviation(values);
}
