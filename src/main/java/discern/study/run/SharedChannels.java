package discern.study.run;

import discern.data.Epochs;
import discern.data.Layout;
import discern.model.FixedStep;
import discern.model.Stage;
import discern.model.Transform;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/**
 * The channels that several layouts all have, whatever their order, case and padding.
 *
 * @param names in the first layout's order
 * @param agree whether all layouts have just these, in this order
 */
record SharedChannels(List<String> names, boolean agree) implements Transform {
  static SharedChannels of(List<Layout> layouts) {
    List<List<String>> plain = layouts.stream().map(Layout::plainNames).distinct().toList();
    List<String> first = layouts.get(0).channelNames();
    if (plain.size() == 1) {
      return new SharedChannels(first, true);
    }
    List<String> shared = new ArrayList<>(first);
    for (List<String> own : plain) {
      shared.removeIf(name -> Collections.frequency(own, Layout.plainName(name)) != 1);
    }
    return new SharedChannels(List.copyOf(shared), false);
  }

  /** Whether a layout's channels have only numbers, which say nothing of where they were. */
  static boolean areUnnamed(Layout layout) {
    return layout.channelNames().stream().allMatch(name -> name.matches("\\d+"));
  }

  @Override
  public Epochs apply(Epochs epochs) {
    if (agree) {
      return epochs;
    }
    Layout layout = epochs.layout();
    List<String> own = layout.plainNames();
    int[] channels = names.stream().map(Layout::plainName).mapToInt(own::indexOf).toArray();
    int[] features = new int[channels.length * layout.length()];
    Arrays.setAll(features, j -> layout.index(channels[j % channels.length], j / channels.length));
    return epochs.withFeatures(
        epochs.features().selectColumns(features), layout.withChannels(names));
  }

  /** Some stages, after one that selects these channels if that is needed. */
  List<Stage> before(List<Stage> stages) {
    FixedStep selection = layout -> this;
    return agree
        ? stages
        : Stream.concat(
                Stream.of(new Stage("shared channels " + names, selection)), stages.stream())
            .toList();
  }
}
