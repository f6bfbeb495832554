package discern.results.internal.inference;

import static org.assertj.core.api.Assertions.assertThat;

import discern.results.Derived;
import discern.results.Summary;
import discern.stats.PairedTests;
import discern.testing.TimedEffect;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * How often a line over 40 windows gets a stretch on noise, and how much it finds of an effect in
 * ten of them. It prints the figures of docs/statistics.md, for AUC and then accuracy.
 */
@Tag("slow")
class StretchPowerTest {
  private static final int STUDIES = Integer.getInteger("studies", 400);
  private static final String STUDY =
      TimedEffect.DATA + "over-time: 0.01\nprotocol: k-fold\npipelines: {p: shrinkage-lda}";

  @TempDir Path folder;

  /**
   * The marked windows within the effect and outside it, the stretches that miss it, and the
   * windows that would pass without adjustment, and within the effect with Holm's.
   */
  private record Marks(
      String measure, long inside, long outside, long stray, long unadjusted, long holm) {}

  @ParameterizedTest
  @CsvSource({
    "1, 100, 4, 0, 0.9",
    "1, 100, 4, 0.9, 0.9",
    "1, 60, 32, 0.5, 1.7",
    "3, 30, 4, 0.5, 1.1"
  })
  void marksAreRareOnNoiseAndFindAnEffect(
      int subjects, int trials, int channels, double correlation, double distance)
      throws IOException {
    List<Marks> noise =
        run(new TimedEffect(trials, channels, 40, correlation, 0, 0, 0), subjects, STUDIES);
    List<Marks> effect =
        run(
            new TimedEffect(trials, channels, 40, correlation, distance, 15, 25),
            subjects,
            STUDIES / 2);

    for (String measure : List.of("auc", "accuracy")) {
      double alarms = mean(noise, measure, own -> Math.min(1, own.outside()));
      double found = mean(effect, measure, own -> own.inside() / 10.0);
      double strays = mean(effect, measure, own -> Math.min(1, own.stray()));
      double falseShare =
          mean(effect, measure, own -> own.outside() / Math.max(1.0, own.inside() + own.outside()));
      System.out.printf(
          Locale.ROOT,
          "%s × %s trials, %s channels, r %s, d %s, %s: alarms %.1f (unadjusted %.0f), power %.0f, windows found %.0f (Holm %.0f), a stray stretch %.1f, false windows %.1f%n",
          subjects,
          trials,
          channels,
          correlation,
          distance,
          measure,
          100 * alarms,
          100 * mean(noise, measure, own -> Math.min(1, own.unadjusted())),
          100 * mean(effect, measure, own -> Math.min(1, own.inside())),
          100 * found,
          100 * mean(effect, measure, own -> own.holm() / 10.0),
          100 * strays,
          100 * falseShare);
      assertThat(List.of(alarms, strays, falseShare)).allMatch(rate -> rate <= 0.05);
      assertThat(found).isGreaterThan(0.25);
    }
  }

  private List<Marks> run(TimedEffect data, int subjects, int studies) throws IOException {
    List<Marks> all = new ArrayList<>();
    for (int seed = 0; seed < studies; seed++) {
      FileUtils.cleanDirectory(folder.toFile());
      data.write(folder, subjects, seed + 1000L * data.to() + 100_000L * data.trials());
      Inferences results =
          Derived.infer(STUDY.replace("'s{", "'" + folder + "/s{"), folder.resolve("out"));
      for (ScoreLine line : results.lines()) {
        if (subjects == 1 || line.panel().isPooled()) {
          all.add(marks(line, data, results.chanceTests()));
        }
      }
    }
    return all;
  }

  private static Marks marks(ScoreLine line, TimedEffect data, ChanceTests tests) {
    List<Summary> within = line.means().subList(data.from(), data.to());
    long inside = line.marked().stream().filter(within::contains).count();
    double[] p =
        line.means().stream().mapToDouble(own -> tests.pValue(own, line.measure())).toArray();
    return new Marks(
        line.measure(),
        inside,
        line.marked().size() - inside,
        line.stretches().stream()
            .filter(own -> own.means().stream().noneMatch(within::contains))
            .count(),
        Arrays.stream(p).filter(own -> own < ChanceTests.LEVEL).count(),
        Arrays.stream(PairedTests.holm(p), data.from(), data.to())
            .filter(own -> own < ChanceTests.LEVEL)
            .count());
  }

  private static double mean(List<Marks> all, String measure, ToDoubleFunction<Marks> value) {
    return all.stream()
        .filter(own -> own.measure().equals(measure))
        .mapToDouble(value)
        .average()
        .orElseThrow();
  }
}
