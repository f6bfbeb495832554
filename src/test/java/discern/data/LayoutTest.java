package discern.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LayoutTest {
  @Test
  void bandsAreAnAxisWhoseChannelsKeepTheirReleasedNames() {
    Layout single = new Layout(List.of("O1", "O2"), 5, 100, 0);
    Layout named = single.withChannels(List.of("O1@band1", "O2@band1", "O1@band2", "O2@band2"));
    assertThat(single.withBands(2)).isEqualTo(named).hasSameHashCodeAs(named);
    assertThat(named.bands()).isEqualTo(2);
    assertThat(named.features()).isEqualTo(20);
    assertThat(named.withPoints(1).bands()).isEqualTo(2);
    assertThat(named.withBands(1)).isEqualTo(single);
    assertThat(Layout.findChannel(single.withBands(3).channelNames(), "o2@band3")).hasValue(5);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "O1@band1 O2@band1",
        "O1@band1 O2@band2",
        "O1@band1 O2@band1 O1@band2",
        "O1@band2 O1@band1"
      })
  void namesThatFormNoBankStayPlainChannels(String names) {
    Layout layout = Layout.flat(List.of(names.split(" ")));
    assertThat(layout.bands()).isOne();
    assertThat(layout.channelNames()).containsExactly(names.split(" "));
  }
}
