using System.Numerics;

namespace CorrelationStats.MonteCarlo;

/// <summary>Σ x y* over the blocks of one segment. Each thread has its own.</summary>
/// <remarks>It is the sum in Gwinn (2004), eq. 9 without quantization, and eq. 21 with it.</remarks>
internal abstract class ProductSum
{
    public abstract void Add(in SampleBlock block);

    /// <summary>Returns the sum, and starts again from zero.</summary>
    public abstract Complex Take();

    /// <summary>Picks the fastest kernel for a correlator, and returns what makes one for each thread.</summary>
    public static Func<ProductSum> Factory(Correlator correlator, Complex rho, int vectorBits) => vectorBits switch
    {
        512 => Factory<Lanes512>(correlator, PolarRho.Of(rho)),
        256 => Factory<Lanes256>(correlator, PolarRho.Of(rho)),
        _ => Factory<Lanes128>(correlator, PolarRho.Of(rho)),
    };

    private static Func<ProductSum> Factory<T>(Correlator correlator, PolarRho rho)
        where T : struct, ILanes<T> =>
        rho.HasPhase
            ? Factory<T, PhaseRotation<T>>(correlator, rho, new PhaseRotation<T>(rho))
            : Factory<T, NoRotation<T>>(correlator, rho, default);

    private static Func<ProductSum> Factory<T, TRotation>(Correlator correlator, PolarRho rho, TRotation rotation)
        where T : struct, ILanes<T>
        where TRotation : struct, IPhaseRotation<T>
    {
        if (correlator.X is not { } x || correlator.Y is not { } y)
        {
            return () => new UnquantizedSum<T>(rho);
        }

        var pair = new CorrelatedPair<T>(rho);
        if (SignMagnitudeCoder<T>.ByteValues(correlator, x, y) is { } products)
        {
            var xCoder = SignMagnitudeCoder<T>.ForX(x);
            var yCoder = SignMagnitudeCoder<T>.ForY(y);
            return () => new CodeSum<T, TRotation, SignMagnitudeCoder<T>>(pair, rotation, xCoder, yCoder, products, 1);
        }

        if (!correlator.HasProductTable && UniformCoder<T>.Fit(x) is { } xFit && UniformCoder<T>.Fit(y) is { } yFit)
        {
            // The codes are proportional to the weights, so the bytes of their sum are its digits in base 256.
            double[] placeValues = [1, 1 << 8, 1 << 16, 1 << 24];
            double scale = xFit.Unit * yFit.Unit;
            return () => new CodeSum<T, TRotation, UniformCoder<T>>(
                pair, rotation, xFit.Coder, yFit.Coder, placeValues, scale);
        }

        var lookup = new LevelLookup(correlator, x, y);
        return () => new LookupSum<T, TRotation>(pair, rotation, lookup);
    }
}
