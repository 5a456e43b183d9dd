namespace CorrelationStats;

/// <summary>The exact distribution of a sum that takes few enough values to list, on a lattice or not.</summary>
/// <remarks>These are the sums whose single values are likely enough for the blur of <see cref="FourierInversion"/> to matter.</remarks>
internal static class SparseConvolution
{
    private const double MaxWork = 1e8;
    private const int MaxAtoms = 1 << 20;
    private const double Rounding = 1e-13;

    // A weak input makes a few values likely and very many unlikely. Without the latter, tails above the floor keep five digits.
    private const double Negligible = 1e-315, Unlikely = 1e-24, Floor = 1e-13;

    /// <summary>Null if it would take too long.</summary>
    public static TabulatedTail? Tabulate(DiscreteLaw law, double count, ITail deep)
    {
        List<Atom>? complete = Sum(law, count, Negligible), atoms = complete ?? Sum(law, count, Unlikely);
        return atoms is null ? null : new([.. atoms.Select(atom => atom.Value / count)], [.. atoms.Select(atom => atom.Mass)], Rounding * law.Size)
        {
            Deep = complete is null ? deep : null,
            Floor = complete is null ? Floor : 0,
        };
    }

    private static List<Atom>? Sum(DiscreteLaw law, double count, double least)
    {
        Atom[] products = [.. law.Values.Zip(law.Probabilities, (value, mass) => new Atom(value, mass)).Where(atom => atom.Mass > least)];
        List<Atom> sum = [.. products], next = [], spare = [];
        double work = 0;
        for (int done = 1; done < count; done++)
        {
            // The list only grows, so the remaining steps cost at least this much each.
            double step = (double)products.Length * (sum.Count + Math.Max(16.0 * products.Length, sum.Count));
            if (work + step * (count - done) > MaxWork)
            {
                return null;
            }

            next.Clear();
            foreach (Atom product in products)
            {
                work += next.Count + sum.Count;
                if (work > MaxWork || next.Count > MaxAtoms)
                {
                    return null;
                }

                Merge(next, sum, product, least, done * law.Size, spare);
                (next, spare) = (spare, next);
            }

            (sum, next) = (next, sum);
        }

        return sum;
    }

    private static void Merge(List<Atom> kept, List<Atom> shifted, Atom by, double least, double size, List<Atom> merged)
    {
        merged.Clear();
        int i = 0;
        double needed = least / by.Mass;
        foreach (Atom atom in shifted)
        {
            if (atom.Mass < needed)
            {
                continue;
            }

            double value = atom.Value + by.Value, mass = atom.Mass * by.Mass, slack = Rounding * (size + Math.Abs(value));
            while (i < kept.Count && kept[i].Value < value - slack)
            {
                merged.Add(kept[i++]);
            }

            bool same = i < kept.Count && kept[i].Value <= value + slack;
            merged.Add(same ? new(kept[i].Value, kept[i++].Mass + mass) : new(value, mass));
        }

        while (i < kept.Count)
        {
            merged.Add(kept[i++]);
        }
    }

    private readonly record struct Atom(double Value, double Mass);
}
