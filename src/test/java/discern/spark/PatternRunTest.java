package discern.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.config.InputException;
import discern.testing.Heads;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Studies with {@code patterns: true}. */
class PatternRunTest extends OnSession {
  private static final String REST =
      """
      grid: {time: [4, 8]}
      protocol: {type: k-fold, folds: 2}
      pipelines:
        LDA: [{bin-means: $time}, shrinkage-lda]
        CSP: [{csp: 2}, lda]
        blind: [{knn: {k: 41}}]
      metrics: [auc]
      """;

  private List<Map<String, Object>> where(String table, String column, Object value) {
    return rows("out", table).stream().filter(row -> value.equals(row.get(column))).toList();
  }

  @Test
  void patternsAreAddedToAFinishedStudyAndThenKept() throws IOException {
    String study =
        REST
            + Heads.write(
                folder,
                Heads.evoked(Heads.noise(41, 1), Heads.PARIETAL, 4),
                Heads.evoked(Heads.noise(41, 2), Heads.EYES, 4));
    StudyJob plain = job(study).data(folder.toString());
    run(plain, "out");
    Map<Path, Long> scores = files("out/scores");
    assertThat(folder.resolve("out/patterns")).doesNotExist();

    assertThat(run(plain.set("patterns=true"), "out").computedRows()).isZero();

    assertThat(files("out/scores")).isEqualTo(scores);
    List<Map<String, Object>> signal = where("patterns", "kind", "signal");
    assertThat(signal).hasSize(2 * 2 * 8 * 64);
    assertThat(signal.get(0).keySet())
        .containsExactly(
            "time",
            "subject",
            "pipeline",
            "kind",
            "class",
            "channel",
            "sample",
            "time_",
            "band",
            "component",
            "pattern");
    assertThat(signal)
        .filteredOn(row -> (Double) row.get("pattern") > 1.7 && row.get("subject").equals("1"))
        .isNotEmpty()
        .allMatch(row -> row.get("channel").equals("Pz"))
        .allMatch(row -> Math.abs((Double) row.get("time_") - 36 / 64.0) < 0.07);
    assertThat(where("patterns", "kind", "csp")).hasSize(2 * 2 * 8 * 2);
    assertThat(rows("out", "channel_positions")).hasSize(8);
    assertThat(where("pattern_fits", "status", "failed"))
        .hasSize(4)
        .allMatch(row -> row.get("message").equals("the rule gives every trial the same score"));
    assertThat(where("warnings", "code", "no-pattern")).hasSize(2);
    assertThat(where("warnings", "code", "eyes-or-temples"))
        .hasSize(2)
        .allMatch(row -> row.get("subject").equals("2"))
        .anyMatch(
            row -> row.get("message").toString().matches("at time = 4 and 1 more.*LDA.*Fp.*"));

    List<Map<String, Object>> patterns = rows("out", "patterns");
    List<Map<String, Object>> warnings = where("warnings", "code", "eyes-or-temples");
    Map<Path, Long> pieces = files("out/_state/analyses");
    Files.delete(files("out/patterns").keySet().iterator().next());
    run(plain.set("patterns=true").set("accept=[eyes-or-temples]"), "out");

    assertThat(files("out/_state/analyses")).isEqualTo(pieces);
    assertThat(rows("out", "patterns")).isEqualTo(patterns);
    assertThat(where("warnings", "code", "eyes-or-temples")).isEqualTo(warnings);
  }

  @Test
  void dataSetsAndPipelinesWithSourcesHavePatterns() {
    run(
        job(
            """
            patterns: true
            datasets:
              table: {simulate: gaussian, variables: 3, subjects: 2, epochs: 40}
              erp: {simulate: separable-erp, channels: 2, times: 5, subjects: 2, epochs: 90}
            protocol: {type: learning-curve, train-sizes: [20], sources: others}
            pipelines: {own: [lda], pooled: [pool-subjects, lda], near: [pool-subjects, {knn: {k: 1}}]}
            """),
        "out");

    assertThat(where("patterns", "dataset", "table"))
        .hasSize(2 * 3 * 3)
        .allMatch(row -> row.get("time") == null && row.get("sample") == null);
    assertThat(where("patterns", "dataset", "erp")).hasSize(2 * 3 * 2 * 5);
    assertThat(where("patterns", "pipeline", "pooled"))
        .map(row -> row.get("pattern"))
        .doesNotContainAnyElementsOf(
            where("patterns", "pipeline", "own").stream().map(row -> row.get("pattern")).toList());
    assertThat(where("pattern_fits", "held_out", true))
        .map(row -> row.get("pipeline"))
        .containsOnly("near");
    assertThat(folder.resolve("out/channel_positions")).doesNotExist();
  }

  @Test
  void twoChannelsOfOneNameAreKeptApart() throws IOException {
    Files.writeString(
        folder.resolve("twice.vhdr"),
        """
        Brain Vision Data Exchange Header File Version 1.0
        [Common Infos]
        DataFile=twice.eeg
        DataFormat=BINARY
        DataOrientation=MULTIPLEXED
        NumberOfChannels=4
        SamplingInterval=100000
        [Binary Infos]
        BinaryFormat=INT_16
        [Channel Infos]
        Ch1=Cz,,1
        Ch2=Cz,,1
        Ch3=Pz,,1
        Ch4=marker,,1
        """);
    ByteBuffer samples = ByteBuffer.allocate(400 * 8).order(ByteOrder.LITTLE_ENDIAN);
    Random random = new Random(1);
    for (int t = 0; t < 400; t++) {
      random.ints(3, -500, 500).forEach(value -> samples.putShort((short) value));
      samples.putShort((short) (t % 10 == 2 ? 1 + t / 10 % 2 : 0));
    }
    Files.write(folder.resolve("twice.eeg"), samples.array());
    String study =
        """
        data: {files: twice.vhdr, events: marker, epoch: [0, 0.4]}
        protocol: {type: k-fold, folds: 2}
        pipelines: {LDA: [shrinkage-lda]}
        patterns: true
        """;

    run(job(study).data(folder.toString()), "out");

    assertThat(rows("out", "patterns").stream().map(row -> row.get("channel")).distinct())
        .containsExactlyInAnyOrder("Cz", "Cz (2)", "Pz");
  }

  @Test
  void aMonteCarloStudyHasNoTrialsForPatterns() {
    assertThatThrownBy(() -> run(job(STUDY, "patterns=true"), "out"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("no subject's trials to take patterns from");
  }
}
