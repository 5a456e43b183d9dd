namespace CorrelationStats;

/// <summary>Which of the powers ρ¹, ρ², ρ³… can appear in the series for a mean product.</summary>
/// <remarks>
/// The odd part of a curve gives the odd powers, and its even part the even powers. The product of two curves has
/// only the powers that both have. This is why Gwinn (2004), eq. 40, is odd in ρ and eq. 42 is even.
/// </remarks>
[Flags]
internal enum Powers
{
    /// <summary>The mean does not depend on ρ.</summary>
    None = 0,
    Odd = 1,
    Even = 2,
    All = Odd | Even,
}

/// <summary>Finds which <see cref="Powers"/> the symmetry of a step function allows.</summary>
internal static class StepSymmetry
{
    /// <summary>Whether ρⁿ, for n ≥ 1, is among the powers.</summary>
    public static bool Has(this Powers powers, int n) => (powers & (n % 2 == 0 ? Powers.Even : Powers.Odd)) != 0;

    /// <summary>The powers that a function with these jumps, at ascending thresholds, can contribute to.</summary>
    /// <remarks>
    /// Equal jumps at +h and −h make an odd function, apart from a constant. Opposite jumps make an even one.
    /// </remarks>
    public static Powers PowersOf(ReadOnlySpan<double> thresholds, ReadOnlySpan<double> jumps)
    {
        Powers powers = Powers.None;
        for (int i = 0; i < jumps.Length; i++)
        {
            int mirror = jumps.Length - 1 - i;
            double mirrorJump = thresholds[i] == -thresholds[mirror] ? jumps[mirror] : 0;
            if (jumps[i] != -mirrorJump)
            {
                powers |= Powers.Odd;
            }

            if (jumps[i] != mirrorJump)
            {
                powers |= Powers.Even;
            }
        }

        return powers;
    }
}
