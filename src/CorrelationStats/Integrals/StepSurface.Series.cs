namespace CorrelationStats;

// The power series of Υ. Mehler's formula, P₂(x, y; ρ) = φ(x)·φ(y)·Σ Heₙ(x)·Heₙ(y)·ρⁿ/n!, gives ρⁿ the coefficient
// ⟨T·Heₙ(x)·Heₙ(y)⟩/n!, taken over independent inputs. Gwinn (2004), eq. 37, is that formula up to ρ⁴.
internal abstract partial class StepSurface
{
    // e⁻³⁹ is a tenth of an ulp.
    private const double LogTruncationError = -39;

    private double[] _allowedCoefficients = [];

    // Symmetry may leave only ρ, ρ³, ρ⁵… or only ρ², ρ⁴, ρ⁶…. The signal is then ρ or ρ² times a series in ρ².
    private int LowestPower => Powers == Powers.Even ? 2 : 1;

    private int PowerStep => Powers == Powers.All ? 1 : 2;

    // What is left of a series in x after n terms is below Scale·|x|ⁿ.
    private static int TermsNeeded(double x) => (int)(LogTruncationError / Math.Log(Math.Abs(x))) + 1;

    private double SignalBySeries(double rho)
    {
        double x = PowerStep == 1 ? rho : rho * rho;
        int blocks = (TermsNeeded(x) + Polynomial.Block - 1) / Polynomial.Block;
        double sum = Polynomial.HornerInBlocks(AllowedCoefficients(blocks * Polynomial.Block), x);
        return (LowestPower == 1 ? rho : x) * sum;
    }

    // Σ n·aₙ·ρⁿ⁻¹, by Horner's rule. The factor n slows the convergence, so it takes a quarter more terms.
    private double SlopeBySeries(double rho)
    {
        (int lowestPower, int powerStep) = (LowestPower, PowerStep);
        double x = powerStep == 1 ? rho : rho * rho;
        ReadOnlySpan<double> coefficients = AllowedCoefficients(TermsNeeded(x) * 5 / 4 + 1);
        double sum = 0;
        for (int i = coefficients.Length - 1; i >= 0; i--)
        {
            int power = lowestPower + powerStep * i;
            sum = sum * x + power * coefficients[i];
        }

        return lowestPower == 1 ? sum : rho * sum;
    }

    // The first coefficients of the signal, leaving out those that symmetry makes zero. The cache at least doubles
    // when it grows. Threads may race to extend it; each stores a whole array of the same values.
    private ReadOnlySpan<double> AllowedCoefficients(int terms)
    {
        double[] allowed = _allowedCoefficients;
        if (allowed.Length < terms)
        {
            allowed = new double[Math.Max(terms, 2 * allowed.Length)];
            double[] all = Coefficients(LowestPower + PowerStep * (allowed.Length - 1));
            for (int i = 0; i < allowed.Length; i++)
            {
                allowed[i] = all[LowestPower + PowerStep * i];
            }

            _allowedCoefficients = allowed;
        }

        return allowed.AsSpan(0, terms);
    }
}
