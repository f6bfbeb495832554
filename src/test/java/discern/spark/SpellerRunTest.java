package discern.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.results.Derived;
import discern.testing.Spellers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A speller's tables in a folder that grows and is repaired. */
class SpellerRunTest extends OnSession {
  @Test
  void theTablesAreThoseOfAFreshRun() throws IOException {
    String study = Spellers.study(folder, Spellers.CURVE);
    run(
        in(
            study,
            "protocol.train-sizes=[12]",
            "data.subjects=[1, 2]",
            "pipelines.dropped=[nearest-mean]",
            "data.speller.pause=1"),
        "grown");
    String[] metrics = {"metrics=[auc, kappa]"};
    run(in(study, metrics), "grown");
    List<Map<String, Object>> grown = rows("grown", "speller");
    assertThat(grown).isNotEmpty().isEqualTo(Derived.of(study, folder).rows("speller"));

    Files.delete(files("grown/selections").keySet().iterator().next());
    run(in(study, metrics), "grown");
    assertSameTables("grown", "out", "speller", "speller_across_subjects");
  }

  @Tag("slow")
  @Test
  void aFinishedStudyCannotGainASpeller() throws IOException {
    String study = Spellers.study(folder, Spellers.CURVE);
    run(in(study.replace(", " + Spellers.SPELLER, "")), "out");
    Map<Path, Long> before = files("out");

    assertThatThrownBy(() -> run(in(study), "out"))
        .hasMessageContainingAll("speller: {", "name another folder with --out");
    assertThat(files("out")).isEqualTo(before);
  }

  private StudyJob in(String study, String... assignments) {
    return job(study, assignments).data(folder.toString());
  }
}
