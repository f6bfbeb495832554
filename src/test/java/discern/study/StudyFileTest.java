package discern.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.config.InputException;
import discern.config.Node;
import discern.config.Place;
import discern.config.YamlReader;
import discern.config.YamlWriter;
import discern.io.parquet.Column;
import discern.testing.Studies;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StudyFileTest {
  private static final String VALID =
      """
      seed: 1
      grid:
        p: [2, 5]
      data:
        simulate: covariate
        variables: $p
      protocol:
        type: monte-carlo
        train-sizes: [20]
      pipelines:
        a: [append-covariates, lda]
      metrics: [auc]
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          seed:|sede:|1: unknown key 'sede' for the study. Did you mean 'seed'?
          seed: 1|seed: one|1: 'seed' must be a whole number, but is one.
          [2, 5]|[2, 2.0]|3: the grid axis 'p' has 2.0 twice.
          [2, 5]|[2, 0]|3: 'variables' must be a whole number from 1
          $p|$q|6: the grid has no axis 'q'. Did you mean 'p'?
          $p|4|3: nothing uses this grid axis.
          simulate:|simulat:|5: unknown key 'simulat' for data. Did you mean 'simulate'?
          : covariate|: covariat|5: unknown generator 'covariat'. Did you mean 'covariate'?
          monte-carlo|montecarlo|8: unknown protocol 'montecarlo'. Did you mean 'monte-carlo'?
          train-sizes|train_sizes|9: unknown key 'train_sizes' for monte-carlo. Did you mean 'train-sizes'?
          [20]|[20, .nan]|9: 'train-sizes' must be a list without repeats
          lda]|two-stp-lda]|11: unknown classifier 'two-stp-lda'. Did you mean 'two-step-lda'?
          append-covariates, lda|lda, lda|11: 'lda' is a classifier, so it must come last.
          , lda]|]|11: 'append-covariates' is a step; end the pipeline with a classifier
          lda]|{shrinkage-lda: {gamma: 2}}]|11: 'gamma' must be a number from 0 to 1
          lda]|{lda: {covariance: diagnoal}}]|11: unknown value 'diagnoal'. Did you mean 'diagonal'?
          [auc]|[acu]|12: unknown metric 'acu'. Did you mean 'auc'?
          metrics: [auc]|seed: 2|12: 'seed' is already given at study.yaml:1.
          [auc]|[auc|13: not valid YAML
          """)
  void aSlipIsRefusedWithItsLineAndTheNearestName(String right, String wrong, String message) {
    assertThatThrownBy(() -> Studies.parse(VALID.replace(right, wrong)))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("study.yaml:" + message);
  }

  @Test
  void axesAreTypedByTheirValues() {
    StudyFile file =
        Studies.parse(VALID)
            .file()
            .set("grid.s=[1, 0.5]")
            .set("data.separation=$s")
            .set("grid.c=[lda, {lda: diagonal}]")
            .set("pipelines.a.1=$c");
    Study study = Study.of(file);
    assertThat(study.grid().columns())
        .extracting(Column::kind)
        .containsExactly(Column.Kind.LONG, Column.Kind.DOUBLE, Column.Kind.TEXT);
    assertThat(study.cell(5).coordinates()).containsExactly(5L, 1.0, "{lda: diagonal}");
  }

  @Test
  void aBadOverrideIsNamed() {
    assertThatThrownBy(() -> Study.of(Studies.parse(VALID).file().set("protocol.repetitons=3")))
        .hasMessage(
            "--set protocol.repetitons=3: unknown key 'repetitons' for monte-carlo. Did you mean 'repetitions'?");
  }

  @Test
  void theDatasDefinitionIgnoresSpellingAndDefaults() {
    StudyFile file = Studies.parse(VALID).file();
    assertThat(
            Study.of(file.set("data.separation=1.0").set("grid.p=[5.0]"))
                .cell(0)
                .source()
                .definition())
        .isEqualTo(Study.of(file).cell(1).source().definition())
        .isEqualTo("covariate {variables: 5}");
  }

  @Property(seed = "1", tries = 200)
  void anyTextSurvivesWritingAndReading(@ForAll String text) {
    Place place = new Place("test", 1);
    for (String value : List.of(text, "1", "true", "null", "a: b", "[x]", " y")) {
      Node scalar = new Node.Scalar(value, Node.Kind.TEXT, place);
      Node read =
          YamlReader.value(YamlWriter.write(new Node.Sequence(List.of(scalar), place)), place);
      assertThat(((Node.Sequence) read).items()).containsExactly(scalar);
    }
  }
}
