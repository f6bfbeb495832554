package discern.study.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.config.InputException;
import discern.data.internal.SharedValues;
import discern.study.Cell;
import discern.study.Study;
import discern.study.run.internal.SharedWork;
import discern.testing.Studies;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.lang3.SerializationUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each cache stands for an executor. {@code SharedMomentsTest} has real ones. */
class CohortSharingTest {
  private static final String LEFT_OUT = "{type: leave-one-out, by: subject}";
  private static final int SUBJECTS = 14;

  @TempDir Path folder;
  private final Serialized shared = new Serialized(new HashMap<>());

  private record Serialized(Map<String, byte[]> values) implements SharedValues {
    @Override
    public Optional<Object> read(Object key) {
      return Optional.ofNullable(values.get(key.toString())).map(SerializationUtils::deserialize);
    }

    @Override
    public void write(Object key, Object value) {
      values.put(key.toString(), SerializationUtils.serialize((Serializable) value));
    }
  }

  private Study study(String protocol, String pipelines) {
    return new People(folder).withSubjects(SUBJECTS).study(protocol, pipelines);
  }

  private SharedWork executor() {
    return new SubjectCache(shared).sharedWork();
  }

  private void shareAll(Study study) {
    for (Cell cell : study.cells()) {
      cell.subjects().forEach(subject -> executor().shareProfile(cell, subject));
      for (String pipeline : cell.pipelines().keySet()) {
        executor().sumsOf(cell, pipeline).stream()
            .map(SharedWork.Sum::block)
            .sorted(Comparator.comparingInt(block -> block.width()))
            .forEach(block -> executor().shareSum(cell, pipeline, block));
      }
    }
  }

  private static List<double[]> scoresOfThird(Study study, SubjectCache cache) {
    List<Survey> surveys = Survey.requests(study).get(3).answer(study, cache);
    return Studies.evaluate(study, cache, surveys).stream()
        .map(row -> ((Outcome.Scored) row.outcome()).tested().orElseThrow())
        .map(tested -> tested.performance().scores().data())
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        LEFT_OUT + "|{a: [shrinkage-lda], b: [standardize, lda], c: [{bin-means: 2}, lda]}",
        LEFT_OUT + "|{a: [{bin-means: $bins}, shrinkage-lda]}",
        "{type: k-fold, folds: 2, sources: others}|{a: [align, pool-subjects, shrinkage-lda]}"
      })
  void anExecutorReadsOnlyItsOwnSubjectAndGetsTheSameBits(String protocol, String pipelines)
      throws IOException {
    Study study =
        study(protocol, pipelines + (pipelines.contains("$") ? "\ngrid: {bins: [2, 3]}" : ""));
    List<double[]> alone = scoresOfThird(study, new SubjectCache());
    shareAll(study);
    for (int s = 0; s < SUBJECTS; s++) {
      if (s != 3) {
        Files.writeString(folder.resolve("s" + s + ".npz"), "unreadable");
      }
    }
    assertThat(scoresOfThird(study, new SubjectCache(shared)))
        .isNotEmpty()
        .containsExactlyElementsOf(alone);
  }

  @Test
  void whatIsMissingIsComputedInItsPlace() {
    Study study = study(LEFT_OUT, "{a: [{bin-means: 3}, shrinkage-lda]}");
    shareAll(study);
    assertThat(shared.values.keySet().removeIf(key -> key.hashCode() % 2 == 0)).isTrue();
    assertThat(scoresOfThird(study, new SubjectCache(shared)))
        .containsExactlyElementsOf(scoresOfThird(study, new SubjectCache()));
  }

  @Test
  void noSumsAreMadeForAFitThatNeedsTheRowsOrNoOtherSubject() {
    Cell leftOut = study(LEFT_OUT, "{a: [knn], b: [lda]}").cell(0);
    assertThat(executor().sumsOf(leftOut, "a")).isEmpty();
    assertThat(executor().sumsOf(leftOut, "b")).hasSize(SUBJECTS + 3);
    Cell own = study("{type: k-fold, sources: others}", "{a: [lda]}").cell(0);
    assertThat(executor().sumsOf(own, "a")).isEmpty();
  }

  @Test
  void aFileThatChangesAfterItsSumsWereSharedIsRefused() {
    Study study = study(LEFT_OUT, "{a: [shrinkage-lda]}");
    shareAll(study);
    new People(folder).with("s3", People.rows(40, 3, 6, 99));
    assertThatThrownBy(() -> scoresOfThird(study, new SubjectCache(shared)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("the files of subject 3 have changed during the run");
  }
}
