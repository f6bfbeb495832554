package discern.model.gaussian;

import discern.api.Internal;
import discern.config.Parameter;
import discern.config.Settings;
import discern.config.Type;
import discern.data.Layout;
import discern.data.RandomKey;
import discern.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.ArraySampler;

/** How the first step of two-step and multi-step LDA divides the features. */
@Internal
public final class Grouping {
  private enum By {
    TIME,
    CHANNEL,
    RANDOM
  }

  private static final Parameter<Optional<Integer>> SIZE =
      Parameter.optional(
          "group-size",
          Type.integer(1),
          "Consecutive features per group. Default: as many as one time point has, or one channel"
              + " with `group-by: channel`.");
  private static final Parameter<By> BY =
      Parameter.withDefault(
          "group-by",
          Type.choice(By.class),
          "time",
          "The order in which features are dealt into groups: time point by time point, channel by"
              + " channel, or shuffled.");
  private static final Parameter<Long> SEED =
      Parameter.withDefault(
          "group-seed",
          Type.longInteger(),
          "1",
          "Picks the shuffle of `group-by: random`, which is the same in every fit.");
  private static final Parameter<Optional<List<List<String>>>> LISTED =
      Parameter.optional(
          "groups",
          Type.text().list().list().described("a list of lists, such as [[1, 2], [3, 4]]"),
          "The groups themselves: features by number from 1, or a table's columns by name. With"
              + " `group-by: channel` they list channels instead.");

  /** The keys that order the features, without those that say how many a group has. */
  static final List<Parameter<?>> ORDER = List.of(BY, SEED);

  /** The keys of a grouping. */
  public static final List<Parameter<?>> PARAMETERS = List.of(SIZE, BY, SEED, LISTED);

  static final String ORDER_PHRASE =
      "{group-by|time:ordered by time|channel:ordered by channel|in random order (seed {group-seed})}";

  /** How a method's phrase says its groups. */
  public static final String PHRASE =
      "{groups|unset:{group-size|unset:{group-by|time:one group of features per time point|channel:one group of features per channel|random groups (seed {group-seed}) of as many features as channels}|groups of {group-size} feature(s) "
          + ORDER_PHRASE
          + "}|the groups of {group-by|channel:channels|features} {groups}}";

  private final Settings settings;
  private final By by;
  private final long seed;
  private final Optional<Integer> size;
  private final Optional<List<List<String>>> listed;

  private Grouping(Settings settings, Optional<Integer> size) {
    this.settings = settings;
    this.by = settings.get(BY);
    this.seed = settings.get(SEED);
    this.size = size;
    this.listed = settings.get(LISTED);
    if (settings.has(SEED) && by != By.RANDOM) {
      throw settings.refuse(SEED, "'group-seed' needs 'group-by: random'.");
    }
    if (listed.isPresent() && (size.isPresent() || by == By.RANDOM)) {
      throw settings.refuse(
          LISTED, "'groups' lists the groups, so leave out 'group-size' and 'group-by: random'.");
    }
  }

  /** The grouping that settings for {@link #PARAMETERS} describe. */
  public static Grouping from(Settings settings) {
    return new Grouping(settings, settings.get(SIZE));
  }

  /** Groups of one size, in the order that settings for {@link #ORDER} describe. */
  static Grouping from(Settings settings, int size) {
    return new Grouping(settings, Optional.of(size));
  }

  /** The features of each group. Each feature is in exactly one. */
  public List<int[]> of(Layout layout) {
    if (listed.isPresent()) {
      return resolve(listed.get(), layout);
    }
    if (size.isEmpty() && layout.length() == 1) {
      throw settings.refuse(
          "these features have no time points, so two-step-lda needs 'group-size' or 'groups'.");
    }
    int[] features = Vectors.range(0, layout.features());
    int[] order =
        switch (by) {
          case TIME -> features;
          case CHANNEL -> featuresOf(Vectors.range(0, layout.channels()), layout);
          case RANDOM -> ArraySampler.shuffle(RandomKey.of(seed).and("groups").stream(), features);
        };
    return cut(order, size.orElse(by == By.CHANNEL ? layout.length() : layout.channels()));
  }

  /** Groups of {@code size} consecutive features; the last holds what remains. */
  public static List<int[]> consecutive(int features, long size) {
    return cut(Vectors.range(0, features), size);
  }

  private static List<int[]> cut(int[] order, long size) {
    List<int[]> groups = new ArrayList<>();
    for (long from = 0; from < order.length; from += size) {
      groups.add(Arrays.copyOfRange(order, (int) from, (int) Math.min(order.length, from + size)));
    }
    return groups;
  }

  private static int[] featuresOf(int[] channels, Layout layout) {
    return Arrays.stream(channels)
        .flatMap(c -> IntStream.range(0, layout.length()).map(point -> layout.index(c, point)))
        .toArray();
  }

  private List<int[]> resolve(List<List<String>> lists, Layout layout) {
    boolean ofChannels = by == By.CHANNEL;
    String noun = ofChannels ? "channel" : "feature";
    List<String> names =
        ofChannels || layout.length() == 1
            ? layout.channelNames()
            : Layout.numbered(layout.features());
    BitSet used = new BitSet();
    List<int[]> groups = new ArrayList<>();
    for (List<String> list : lists) {
      int[] members = list.stream().mapToInt(name -> find(name, names, noun)).toArray();
      for (int member : members) {
        if (used.get(member)) {
          throw settings.refuse(
              LISTED, "'groups' lists %s %s twice.".formatted(noun, names.get(member)));
        }
        used.set(member);
      }
      groups.add(ofChannels ? featuresOf(members, layout) : members);
    }
    if (used.cardinality() < names.size()) {
      throw settings.refuse(
          LISTED,
          "'groups' must list all %s %ss, but %s is missing."
              .formatted(names.size(), noun, names.get(used.nextClearBit(0))));
    }
    return groups;
  }

  private int find(String name, List<String> names, String noun) {
    Optional<String> ambiguity = Layout.ambiguity(names, name);
    if (ambiguity.isPresent()) {
      throw settings.refuse(LISTED, ambiguity.get());
    }
    return Layout.findChannel(names, name)
        .orElseThrow(
            () ->
                settings.refuse(
                    LISTED,
                    "'groups' lists '%s', which is none of the %s %ss."
                        .formatted(name, names.size(), noun)));
  }
}
