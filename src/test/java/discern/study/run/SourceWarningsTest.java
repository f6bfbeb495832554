package discern.study.run;

import static org.assertj.core.api.Assertions.assertThat;

import discern.study.Study;
import discern.study.internal.audit.WarningRow;
import discern.testing.Studies;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What would make transfer mislead, though every fit succeeds. */
class SourceWarningsTest {
  private static final String SESSIONS = "{type: holdout, train: 10, sources: sessions}";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "1 10 2, 10, true",
    "s3day10 s3day9, s3day10, true",
    "2024-10-01 2023-11-30, 2024-10-01, true",
    "20241001 20231130, 20241001, true",
    "post pre, pre, false",
    "01.11.2024 30.10.2024, 30.10.2024, false",
    "011124 301024, 301024, false",
    "train1 test2, test2, false"
  })
  void namesOrderTheSessionsWhereTheyCan(String asRead, String last, boolean stated) {
    SessionOrder order = SessionOrder.of(List.of(asRead.split(" ")));
    assertThat(order.last()).isEqualTo(last);
    assertThat(order.isStated()).isEqualTo(stated);
  }

  @Test
  void anOrderThatIsGuessedIsNamed() {
    new People(folder).with("pre", People.rows(40, 3, 6, 1)).with("post", People.rows(40, 3, 6, 2));
    assertThat(People.warnings(sessions("[pool-subjects, lda]")))
        .singleElement()
        .asString()
        .contains("session-order", "post, pre", "'pre' was tested");
  }

  @Test
  void aSessionOfOneClassIsNamedWhereItIsLeftOut() {
    new People(folder)
        .with("1", People.rows(1, 3, 6, 1))
        .with("2", People.rows(40, 3, 6, 2))
        .with("3", People.rows(40, 3, 6, 3));
    assertThat(People.warnings(sessions("[pool-subjects, lda]"))).isEmpty();
    assertThat(People.warnings(sessions("[covariances, mdwm]")))
        .singleElement()
        .asString()
        .contains("incomplete-source", "1 of its 2", "session 1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{type: holdout, train: 10, sources: others}",
        "{type: leave-one-out, by: subject}"
      })
  void voltsBesideMicrovoltsAreNamed(String protocol) {
    People people =
        new People(folder).withSubjects(2).with("s2", People.rows(40, 3, 6, 2).times(20));
    assertThat(People.warnings(people.study(protocol, "{a: [lda]}"))).isEmpty();
    people.with("s2", People.rows(40, 3, 6, 2).times(1e-6));
    assertThat(People.warnings(people.study(protocol, "{a: [lda]}")))
        .extracting(WarningRow::code)
        .containsOnly("unlike-units");
  }

  private Study sessions(String pipeline) {
    return Studies.parse(
        "data: %s\nprotocol: %s\npipelines: {a: %s}"
            .formatted(People.data("{session}", 10), SESSIONS, pipeline),
        folder);
  }
}
