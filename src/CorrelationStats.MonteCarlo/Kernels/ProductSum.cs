using System.Numerics;

namespace CorrelationStats.MonteCarlo;

/// <summary>Σ x y* over the blocks of one segment. Each thread has its own.</summary>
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
        rho.HasPhase ? Factory<T, PhaseTurn<T>>(correlator, rho, new(rho)) : Factory<T, NoTurn<T>>(correlator, rho, default);

    private static Func<ProductSum> Factory<T, TTurn>(Correlator correlator, PolarRho rho, TTurn turn)
        where T : struct, ILanes<T>
        where TTurn : struct, ITurn<T>
    {
        if (correlator.X is not { } x || correlator.Y is not { } y)
        {
            return () => new UnquantizedSum<T>(rho);
        }

        var ellipse = new Ellipse<T>(rho);
        if (SignMagnitudeCoder<T>.ByteValues(correlator, x, y) is { } products)
        {
            return () => new CodeSum<T, TTurn, SignMagnitudeCoder<T>>(ellipse, turn, SignMagnitudeCoder<T>.ForX(x), SignMagnitudeCoder<T>.ForY(y), products, 1);
        }

        if (!correlator.HasProductTable && UniformCoder<T>.Fit(x) is { } xFit && UniformCoder<T>.Fit(y) is { } yFit)
        {
            return () => new CodeSum<T, TTurn, UniformCoder<T>>(ellipse, turn, xFit.Coder, yFit.Coder, [1, 1 << 8, 1 << 16, 1 << 24], xFit.Unit * yFit.Unit);
        }

        var lookup = new LevelLookup(correlator, x, y);
        return () => new LookupSum<T, TTurn>(ellipse, turn, lookup);
    }
}
