package discern.bench;

import discern.data.RandomKey;
import discern.linalg.Backend;
import discern.linalg.Cholesky;
import discern.linalg.Matrix;
import discern.simulate.Draws;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.openblas.global.openblas;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The two kernels of a fit, through our matrices and by OpenBLAS on memory of its own. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 20, time = 200, timeUnit = TimeUnit.MILLISECONDS)
@Fork(
    value = 1,
    jvmArgs = {
      "-XX:+UseParallelGC",
      "-XX:-UseAdaptiveSizePolicy",
      "-XX:+UseTransparentHugePages",
      "-Xms1g"
    })
public class Kernels {
  private static final int ROWS = 2000;

  @Param({"100", "1280"})
  int features;

  @Param({"direct", "openblas", "netlib"})
  String through;

  private Matrix rows;
  private Matrix scatter;
  private DoublePointer nativeRows;
  private DoublePointer nativeScatter;
  private DoublePointer nativeResult;

  @Setup
  public void prepare() {
    rows = Draws.normal(ROWS, features, RandomKey.of(1).stream());
    scatter = rows.scatter();
    nativeRows = new DoublePointer(rows.data());
    nativeScatter = new DoublePointer(scatter.data());
    nativeResult = new DoublePointer(scatter.data());
    Backend.choose(through.equals("netlib") ? Backend.Choice.NETLIB : Backend.Choice.OPENBLAS);
  }

  @Benchmark
  public Object scatter() {
    if (!through.equals("direct")) {
      return rows.scatter();
    }
    openblas.cblas_dsyrk(
        openblas.CblasColMajor,
        openblas.CblasUpper,
        openblas.CblasNoTrans,
        features,
        ROWS,
        1,
        nativeRows,
        features,
        0,
        nativeResult,
        features);
    return nativeResult;
  }

  /** LAPACK overwrites its input, so the direct call needs one copy too. */
  @Benchmark
  public Object cholesky() {
    if (!through.equals("direct")) {
      return Cholesky.of(scatter);
    }
    nativeResult.put(nativeScatter);
    return openblas.LAPACKE_dpotrf_work(
        openblas.CblasColMajor, (byte) 'U', features, nativeResult, features);
  }

  /** Prints each kernel's best time, and its rate as a share of the direct call's. */
  public static void main(String[] args) throws RunnerException {
    Map<String, Double> direct = new HashMap<>();
    for (RunResult run :
        new Runner(
                new OptionsBuilder()
                    .include(Kernels.class.getName())
                    .verbosity(VerboseMode.SILENT)
                    .build())
            .run()) {
      String kernel =
          run.getPrimaryResult().getLabel() + " at " + run.getParams().getParam("features");
      // Other load on the machine only ever adds time, and the forks run minutes apart.
      double time = run.getPrimaryResult().getStatistics().getMin();
      double share = direct.computeIfAbsent(kernel, first -> time) / time;
      System.out.printf(
          Locale.ROOT,
          "%-18s %-9s %9.3f ms %4.0f%%%n",
          kernel,
          run.getParams().getParam("through"),
          time,
          100 * share);
    }
  }
}
