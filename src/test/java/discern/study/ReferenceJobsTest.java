package discern.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.linalg.Backend;
import discern.stats.Estimate;
import discern.testing.Fixtures;
import discern.testing.Reference;
import discern.testing.Studies;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The shipped jobs against values computed with NumPy and scikit-learn. */
class ReferenceJobsTest {
  private static final Path HERE = Path.of(".");

  @Test
  void ildaAgreesWithNumPyWithinMonteCarloError() {
    for (Reference cell : Reference.load("ilda").list("cells")) {
      List<Studies.Score> scores =
          Studies.evaluate(
              Studies.job(
                  "ilda-vs-covlda",
                  HERE,
                  "grid.variables=" + cell.integer("variables"),
                  "protocol.train-sizes=" + cell.integer("size"),
                  "protocol.repetitions=600"));
      for (Reference arm : cell.list("arms")) {
        Estimate ours =
            Studies.mean(scores, "accuracy", s -> s.pipeline().equals(arm.text("pipeline")));
        assertThat(ours.mean())
            .as(cell.json().toString())
            .isCloseTo(
                arm.number("mean"),
                within(3.5 * Math.hypot(ours.standardError(), arm.number("error"))));
      }
    }
  }

  @Test
  void wadsworthGivesScikitLearnsAucs() {
    List<Studies.Score> scores =
        Studies.evaluate(Studies.job("two-step-p300", Fixtures.recordings("p300-wadsworth")));
    Reference expected = Reference.load("wadsworth");
    for (String pipeline : List.of("LDA", "shrinkage", "two-step")) {
      assertThat(
              scores.stream()
                  .filter(s -> s.pipeline().equals(pipeline))
                  .mapToDouble(s -> s.get("auc"))
                  .toArray())
          .containsExactly(expected.vector(pipeline), within(0.0005));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "ilda-vs-covlda, grid.variables=3",
    "two-step-simulated, 'data={simulate: separable-erp, channels: 3, times: 4}'"
  })
  void exactScoresAgreeWithALargeDrawnTestSet(String job, String small) {
    Study exact =
        Studies.job(
            job,
            HERE,
            small,
            "protocol.train-sizes=40",
            "protocol.repetitions=2",
            "metrics=[accuracy, auc, kappa, balanced-accuracy, class-errors]");
    List<Studies.Score> computed = Studies.evaluate(exact);
    List<Studies.Score> drawn =
        Studies.evaluate(Study.of(exact.file().set("protocol.test-size=400000")));
    assertThat(drawn).hasSameSizeAs(computed).hasSize(6);
    for (int i = 0; i < drawn.size(); i++) {
      assertThat(drawn.get(i).values()).hasSize(6).isNotEqualTo(computed.get(i).values());
      for (String measure : drawn.get(i).values().keySet()) {
        assertThat(drawn.get(i).get(measure))
            .isCloseTo(computed.get(i).get(measure), within(0.006));
      }
    }
  }

  @Test
  void aRowDoesNotDependOnWhatElseTheStudyHolds() {
    Study whole =
        Studies.job(
            "ilda-vs-covlda",
            HERE,
            "grid.variables=[2, 25]",
            "protocol.train-sizes=[20, 200]",
            "protocol.repetitions=3",
            "pipelines.LDA=shrinkage-lda");
    Study part =
        Study.of(
            whole
                .file()
                .set("grid.variables=25")
                .set("protocol.train-sizes=200")
                .set("pipelines.LDA=null")
                .set("pipelines.covLDA=null"));
    assertThat(Studies.evaluate(part).stream().map(Studies.Score::values))
        .hasSize(3)
        .isEqualTo(
            Studies.evaluate(whole).stream()
                .filter(s -> s.cell() == 1 && s.size() == 200 && s.pipeline().equals("iLDA"))
                .map(Studies.Score::values)
                .toList());
  }

  @Test
  void bothLibrariesGiveTheSameRows() {
    Study study =
        Studies.job(
            "two-step-simulated",
            HERE,
            "data.channels=8",
            "data.times=20",
            "protocol.train-sizes=[60, 161, 400]",
            "protocol.repetitions=2");
    List<double[]> aucs = new ArrayList<>();
    for (Backend.Choice blas : List.of(Backend.Choice.NETLIB, Backend.Choice.AUTO)) {
      Backend.choose(blas);
      aucs.add(Studies.evaluate(study).stream().mapToDouble(s -> s.get("auc")).toArray());
    }
    Fixtures.assertClose(aucs.get(0), aucs.get(1), 1e-9);
  }
}
