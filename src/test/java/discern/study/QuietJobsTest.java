package discern.study;

import static org.assertj.core.api.Assertions.assertThat;

import discern.study.run.Plan;
import discern.study.run.SubjectCache;
import discern.testing.Fixtures;
import discern.testing.Studies;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A false alarm is a fault too: the public recordings are clean. */
class QuietJobsTest {
  @ParameterizedTest
  @CsvSource({
    "example-gtec, p300-gtec", "rank-gtec, p300-gtec", "example-muse, p300-muse",
        "rank-muse, p300-muse",
    "graz-table-ii, graz", "rank-graz, graz", "ilda-eeglab, eeglab-sample",
        "rank-eegmmidb, eegmmidb",
    "windows-eegmmidb, eegmmidb", "two-step-p300, p300-wadsworth", "rank-wadsworth, p300-wadsworth"
  })
  void aJobsDataRaisesNoWarning(String job, String recordings) {
    Plan plan =
        Plan.of(
            Studies.job(
                job, Fixtures.recordings(recordings), "pipelines={p: [{bin-means: 1}, lda]}"),
            new SubjectCache());
    assertThat(plan.warnings()).isEmpty();
    assertThat(plan.surveys()).isNotEmpty().noneMatch(survey -> survey.audit().usesNewDefault());
  }
}
