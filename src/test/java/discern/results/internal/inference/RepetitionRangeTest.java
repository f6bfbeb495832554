package discern.results.internal.inference;

import static org.assertj.core.api.Assertions.assertThat;

import discern.config.Declaration;
import discern.config.Settings;
import discern.model.Classifier;
import discern.model.ClassifierPlugin;
import discern.model.FitException;
import discern.results.Derived;
import discern.results.Point;
import discern.results.Tables;
import discern.testing.Fixtures;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RepetitionRangeTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 7, 25})
  void piecesAddUpToTheWhole(int length, @TempDir Path folder) {
    Derived results =
        Derived.of(
            """
        data: {simulate: gaussian, variables: 2}
        protocol: {type: monte-carlo, train-sizes: 12, repetitions: 60, test-size: 50}
        pipelines: {LDA: [lda], moody: [%s], again: [lda], broken: [{knn: 50}]}
        metrics: [accuracy, auc, bayes-error]
        """
                .formatted(Moody.class.getName()),
            folder);
    PointReducer reducer = results.reducer();
    Point point = new Point(List.of(), "simulated", 12);
    PointScores scores =
        PointScores.read(
                results.folder().part(Tables.SCORES, "0"), reducer.tables(), Optional.empty())
            .get(point);
    ReducedPoint whole = reducer.digest(point, scores);
    assertThat(whole.summaries().get(1).failed()).isBetween(5, 55);
    List<ReducedPoint> pieces =
        new TreeMap<>(scores.cut(length))
            .values().stream().map(own -> reducer.digest(point, own)).toList();
    assertThat(RepetitionRange.joined(pieces))
        .usingRecursiveComparison()
        .withEqualsForType(
            (a, b) -> a.equals(b) || Math.abs(a - b) <= 1e-11 * Math.abs(a), Double.class)
        .isEqualTo(whole);
  }

  /** Fails on about half of the training sets. */
  public static final class Moody implements ClassifierPlugin {
    @Override
    public Declaration declaration() {
      return Declaration.of("moody", "Fails now and then.");
    }

    @Override
    public Classifier configure(Settings settings) {
      return training -> {
        if (training.key().stream().nextBoolean()) {
          throw new FitException("not today");
        }
        return Fixtures.pipeline("nearest-mean").fit(training);
      };
    }
  }
}
