package discern.model.gaussian;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.config.InputException;
import discern.data.Layout;
import discern.testing.Fixtures;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GroupingTest {
  private static final Layout LAYOUT = new Layout(List.of("Fz", "Cz", "Pz"), 2, 10, 0);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{} | [[0, 1, 2], [3, 4, 5]]",
        "4 | [[0, 1, 2, 3], [4, 5]]",
        "99 | [[0, 1, 2, 3, 4, 5]]",
        "{group-by: channel} | [[0, 3], [1, 4], [2, 5]]",
        "{group-by: channel, group-size: 4} | [[0, 3, 1, 4], [2, 5]]",
        "{groups: [[6, 1], [2, 3, 4], 5]} | [[5, 0], [1, 2, 3], [4]]",
        "{group-by: channel, groups: [[pz, 1], [Cz]]} | [[2, 5, 0, 3], [1, 4]]"
      })
  void dividesTheFeatures(String settings, String expected) {
    assertThat(groups(settings, LAYOUT)).isEqualTo(expected);
  }

  @Test
  void listsATablesColumnsByName() {
    assertThat(groups("{groups: [[b], [c, a]]}", Layout.flat(List.of("a", "b", "c"))))
        .isEqualTo("[[1], [2, 0]]");
  }

  @Test
  void aRandomGroupingIsAPartitionThatItsSeedDecides() {
    String random = groups("{group-by: random}", LAYOUT);
    assertThat(random)
        .matches("\\[\\[\\d, \\d, \\d], \\[\\d, \\d, \\d]]")
        .contains("0", "1", "2", "3", "4", "5")
        .isEqualTo(groups("{group-by: random, group-seed: 1}", LAYOUT))
        .isNotEqualTo(groups("{group-by: random, group-seed: 2}", LAYOUT));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "{groups: [[1, 2, 3], [3, 4, 5, 6]]} | lists feature 3 twice",
        "{groups: [[1, 2], [4, 5, 6]]} | must list all 6 features, but 3 is missing",
        "{groups: [[0, 1]]} | lists '0', which is none of the 6 features",
        "{group-by: channel, groups: [[Oz]]} | lists 'Oz', which is none of the 3 channels",
        "{groups: [[1]], group-size: 2} | leave out 'group-size'",
        "{group-seed: 2} | needs 'group-by: random'"
      })
  void refusesWhatIsNoPartition(String settings, String message) {
    assertThatThrownBy(() -> groups(settings, LAYOUT))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("test.yaml:1", message);
  }

  @Test
  void aTableHasNoDefaultGroups() {
    assertThatThrownBy(() -> groups("{}", Layout.flat(6)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("needs 'group-size' or 'groups'");
  }

  private static String groups(String settings, Layout layout) {
    GroupedLda lda = (GroupedLda) Fixtures.pipeline("two-step-lda: " + settings).classifier();
    return Arrays.deepToString(lda.grouping().of(layout).toArray());
  }
}
