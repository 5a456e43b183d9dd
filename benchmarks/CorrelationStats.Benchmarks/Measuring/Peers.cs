using System.Globalization;
using System.Runtime.Intrinsics.X86;
using System.Text;

namespace CorrelationStats.Benchmarks;

/// <summary>The programs in benchmarks/peers, each built and timed once, when a row first asks for it.</summary>
internal sealed class Peers(Options options, Workspace workspace)
{
    // Debian's packages serve the system's Python, which need not be the first on the path.
    private static readonly string s_python =
        Environment.GetEnvironmentVariable("PYTHON") ?? (File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3");

    public Lazy<Measurement> SimulateC => field ??= new(() => X86Base.IsSupported
        ? Simulate("simulate", Avx512F.IsSupported ? "_ZGVeN16v_" : "_ZGV", "-march=native", "-mprefer-vector-width=512")
        : Simulate("simulate", "_ZGV", "-mcpu=native"));

    public Lazy<Measurement> SimulateCForAvx2 => field ??= new(() => Avx2.IsSupported
        ? Simulate("simulate-avx2", "_ZGVdN8v_", "-march=x86-64-v3", "-mtune=native", "-mprefer-vector-width=256")
        : throw new SkippedException("this machine lacks AVX2"));

    public Lazy<Measurement> SimulateNumPy => field ??= new(() => Python("simulate", "numpy"));

    public Lazy<Measurement> SimulateNumPyReusingMemory => field ??= new(() => Python("simulate_reusing_memory", "numpy"));

    public Lazy<Measurement> TwoBitNumPy => field ??= new(() => Python("two_bit", "numpy"));

    public Lazy<Measurement> MeanSciPy => field ??= new(() => Python("mean", "scipy"));

    public Lazy<Measurement> Oracle => field ??= new(() => Python("complex_statistics", "scipy", "mpmath"));

    public Lazy<Measurement> ColouredOracle => field ??= new(() => Python("coloured_statistics", "scipy", "mpmath"));

    public Lazy<Measurement> Pbivnorm => field ??= new(() => R("mean", "pbivnorm"));

    public Lazy<Measurement> Polychor => field ??= new(() => R("likelihood", "polycor"));

    public Lazy<Measurement> CasacorePrepare => field ??= new(() => Time(Casacore.Value, "prepare"));

    public Lazy<Measurement> CasacoreLookUp => field ??= new(() => Time(Casacore.Value, "correct"));

    public Lazy<Measurement> SpectrumLags => field ??= new(() => Time(Spectrum.Value, "lags"));

    public Lazy<Measurement> SpectrumUnpadded => field ??= new(() => Time(Spectrum.Value, "fx"));

    private Lazy<string> Spectrum => field ??= new(() =>
    {
        Command.Need("gcc", "gcc", "gcc", "--version");
        Command.Need("FFTW", "libfftw3-dev", "gcc", "-M", "-x", "c", "-include", "fftw3.h", "/dev/null");
        string program = workspace.Temporary("spectrum");
        Command.Run(["gcc", "-O3", "-ffast-math", "-march=native", Source("spectrum.c"), "-o", program, "-lfftw3f", "-lm"]);
        return program;
    });

    private Lazy<string> Casacore => field ??= new(() =>
    {
        Command.Need("g++", "g++", "g++", "--version");
        Command.Need("casacore", "casacore-dev", "g++", "-M", "-x", "c++", "-include", "casacore/scimath/Mathematics/VanVleck.h", "/dev/null");
        string program = workspace.Temporary("casacore");
        Command.Run(["g++", "-O3", "-march=native", Source("casacore_vanvleck.cc"), "-o", program, "-lcasa_scimath", "-lcasa_casa"]);
        return program;
    });

    private static string Source(string name) => Workspace.Source($"benchmarks/peers/{name}");

    private Measurement Simulate(string name, string vectorPrefix, params string[] flags)
    {
        string program = workspace.Temporary(name);
        Command.Need("gcc", "gcc", "gcc", "--version");
        Command.Need("glibc's libmvec", "libc6-dev", "gcc", "-shared", "-x", "c", "/dev/null", "-o", program, "-lmvec");
        Command.Run(["gcc", "-O3", "-ffast-math", .. flags, Source("simulate.c"), "-o", program, "-lmvec", "-lm"]);

        // A build that fell back to scalar maths would be several times slower, and flatter us.
        string[] symbols = File.ReadAllText(program, Encoding.Latin1).Split('\0');
        foreach (string function in (string[])["logf", "sinf", "cosf"])
        {
            if (!symbols.Any(symbol => symbol.StartsWith(vectorPrefix, StringComparison.Ordinal) && symbol.EndsWith($"_{function}", StringComparison.Ordinal)))
            {
                throw new InvalidOperationException($"gcc {string.Join(' ', flags)} did not use glibc's vector {function} ({vectorPrefix}) in simulate.c");
            }
        }

        return Time(program);
    }

    private Measurement Python(string work, params string[] modules)
    {
        foreach (string module in modules)
        {
            Command.Need($"Python's {module}", $"python3-{module}", s_python, "-c", $"import {module}");
        }

        return Time(s_python, "-B", Source("numpy_baselines.py"), work);
    }

    private Measurement R(string work, string package)
    {
        Command.Need($"R's {package}", $"r-cran-{package}", "Rscript", "-e", $"library({package})");
        return Time("Rscript", Source("r_baselines.R"), work);
    }

    private Measurement Time(params string[] command) =>
        new(double.Parse(Command.Run([.. command, .. options.Timing], ("OPENBLAS_NUM_THREADS", "1")).Split(' ')[0], CultureInfo.InvariantCulture));
}
