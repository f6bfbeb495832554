package discern.results.report;

import static org.assertj.core.api.Assertions.assertThat;

import discern.results.Derived;
import discern.results.RunRecord;
import discern.results.RunRecord.Dropped;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProvenanceTest {
  @Test
  void eachSubjectsDroppedEpochsAreStoredAndCountedOnce(@TempDir Path root) throws IOException {
    String table = "y,x\na,1\na,2\nb,5\nb,7\nc,0\n";
    Files.writeString(root.resolve("s1.csv"), table);
    Files.writeString(root.resolve("s2.csv"), table + "c,3\n");
    String study =
        """
        data: {files: "s{subject}.csv", label: y, classes: [a, b]}
        protocol: {type: leave-one-out, by: subject}
        pipelines: {p: lda}
        """;
    RunRecord run = RunRecord.read(Derived.of(study, root).folder());
    String reason = "its label is in no class";
    assertThat(run.dropped())
        .containsExactly(new Dropped("", "1", reason, 1), new Dropped("", "2", reason, 2));
    assertThat(Provenance.html(run)).contains("3, each because " + reason);
  }
}
