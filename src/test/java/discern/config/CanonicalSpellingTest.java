package discern.config;

import static org.assertj.core.api.Assertions.assertThat;

import discern.testing.Fixtures;
import discern.testing.Studies;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Definitions key caches and stored rows, so settings of two meanings must not share one. */
class CanonicalSpellingTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "{pick-channels: [1.1]} | {pick-channels: [1.10]}",
        "{pick-channels: [1]} | {pick-channels: [01]}",
        "{pick-channels: [True]} | {pick-channels: [true]}",
        "{pick-channels: [a, b]} | {pick-channels: ['a, b']}",
        "{pick-channels: [a]} | {pick-channels: '[a]'}",
        "{channel-difference: [1e1, 2]} | {channel-difference: [10, 2]}",
        "{concatenate: [[{pick-channels: 1.1}], [log]]} | {concatenate: [[{pick-channels: 1.10}], [log]]}"
      })
  void namesKeepTheirSpelling(String one, String other) {
    assertThat(definition(one)).isNotEqualTo(definition(other));
  }

  @Test
  void numbersDoNot() {
    assertThat(definition("{crop: [0, 1]}")).isEqualTo(definition("{crop: [0.0, 1.00]}"));
  }

  private static String definition(String step) {
    return Fixtures.pipeline("[" + step + ", lda]").definition();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "label: 1.1 | label: 1.10",
        "channels: [1] | channels: ['1']",
        "channels: [1.1] | channels: [1.10]",
        "covariates: [{mean: 1}] | covariates: [{mean: '1'}]",
        "test: {channels: [1]} | test: {channels: ['1']}"
      })
  void soDoTheNamesInADataBlock(String one, String other) {
    assertThat(
            Stream.of(one, other)
                .map(
                    keys ->
                        Studies.parse(
                                "{protocol: k-fold, pipelines: {p: lda}, data: {files: a.csv, "
                                    + keys
                                    + "}}")
                            .cell(0)
                            .source()
                            .definition()))
        .doesNotHaveDuplicates();
  }
}
