package discern.model.python;

import discern.data.Layout;
import java.util.List;

/**
 * Epochs that were filtered in several bands. The engine has no fourth axis, so their channels are
 * named {@code C3@band1, C4@band1, C3@band2, C4@band2}.
 */
final class FilterBank {
  private static final String BAND = "@band";

  private FilterBank() {}

  /** The number of bands; 1 unless the channels are the same in each, one band after another. */
  static int bands(Layout layout) {
    List<String> names = layout.channelNames();
    if (!names.get(0).endsWith(BAND + 1)) {
      return 1;
    }
    int channels = (int) names.stream().takeWhile(name -> name.endsWith(BAND + 1)).count();
    for (int i = channels; i < names.size(); i++) {
      String first = names.get(i % channels);
      if (!names.get(i).equals(first.substring(0, first.length() - 1) + (i / channels + 1))) {
        return 1;
      }
    }
    return names.size() % channels == 0 ? names.size() / channels : 1;
  }
}
