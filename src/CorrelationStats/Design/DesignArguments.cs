namespace CorrelationStats;

/// <summary>The checks on the arguments of a design.</summary>
internal static class DesignArguments
{
    // A design at a finite ρ has an integral for each pair of edges at every step of every descent, and so must stay
    // far smaller than one for weak signals.
    private const int MaxWeakLevels = 256;
    private const int MaxStrongLevels = 16;

    /// <summary>Checks what every family takes.</summary>
    /// <param name="levels">The number of levels.</param>
    /// <param name="rho">The normalized covariance to design for.</param>
    /// <param name="aim">What to optimize.</param>
    /// <param name="name">The parameter that gave the number of levels.</param>
    /// <param name="description">What the message calls that number.</param>
    public static void Check(
        int levels, double rho, DesignAim aim, string name = "levels", string description = "levels")
    {
        Require.Between(rho, -1, 1);
        if (!Enum.IsDefined(aim))
        {
            throw Require.OutOfRange(nameof(aim), aim, $"one of {string.Join(", ", Enum.GetNames<DesignAim>())}");
        }

        if (levels < 2 || levels > (rho == 0 ? MaxWeakLevels : MaxStrongLevels))
        {
            string found = FormattableString.Invariant($"{description} is {levels}");
            string weakRange = $"in [2, {MaxWeakLevels}] for weak signals (rho = 0)";
            string strongRange = $"in [2, {MaxStrongLevels}] at any other rho";
            throw new ArgumentOutOfRangeException(name, $"{found}, but must be {weakRange} and {strongRange}.");
        }
    }

    /// <summary>Checks that fixed weights are in range, antisymmetric, never descending and not all zero.</summary>
    public static void CheckWeights(ReadOnlySpan<double> weights)
    {
        for (int i = 0; i < weights.Length; i++)
        {
            double weight = weights[i];
            double magnitude = Math.Abs(weight);
            bool isInRange = magnitude is >= 1 / CharacteristicCurve.MaxWeight and <= CharacteristicCurve.MaxWeight;
            if (weight != 0 && !isInRange)
            {
                throw Invalid($"weights[{i}] is {weight}, but must be 0 or have a magnitude in [1e-30, 1e30].");
            }

            int mirror = weights.Length - 1 - i;
            if (weight != -weights[mirror])
            {
                FormattableString both = $"weights[{i}] is {weight} and weights[{mirror}] is {weights[mirror]}";
                throw Invalid($"{both}, but the weights must be antisymmetric.");
            }

            if (i > 0 && weight < weights[i - 1])
            {
                throw Invalid($"weights[{i}] is {weight} after {weights[i - 1]}, but the weights must never descend.");
            }
        }

        if (weights[^1] == 0)
        {
            throw Invalid($"weights are all 0, so no signal gets through at any thresholds.");
        }

        static ArgumentException Invalid(FormattableString message) => Require.Invalid(nameof(weights), message);
    }
}
