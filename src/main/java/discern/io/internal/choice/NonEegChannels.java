package discern.io.internal.choice;

import discern.config.Settings;
import discern.io.Contents.Channel;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.internal.events.ReadLog;
import discern.io.internal.events.ReadWarning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Keeps channels that are not EEG from becoming features unasked, and says so. */
public final class NonEegChannels {
  private static final Pattern MARKER =
      Pattern.compile(
          "(?i)(mark(er)?s?|events?|trig(ger)?s?|stim(ulus|ulation)?)([ _.-]?(\\d+|id|code|type|value|index|channel|hardware|date|duration))*");
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?i)(.*[ _.-])?time[ _]?stamps?([ _.(-].*)?|time|counter|sample[ _]?(counter|index)");
  private static final int MOST_LISTED = 12;
  private static final String WHY =
      " A classifier can learn the label from such a channel without any EEG.";

  private NonEegChannels() {}

  /** What a name alone says that a channel holds in place of EEG; empty if nothing. */
  public static String kindByName(String name) {
    String bare = ChannelChoice.unpadded(name);
    return MARKER.matcher(bare).matches() ? "marker" : CLOCK.matcher(bare).matches() ? "clock" : "";
  }

  /**
   * The features among the candidates.
   *
   * @param reference the channels that the study names as its reference
   */
  public static int[] without(
      int[] candidates,
      List<Channel> channels,
      int[] reference,
      RequestedChannels mentions,
      Settings data,
      ReadLog log) {
    if (data.has(DataKeys.CHANNELS)) {
      return candidates;
    }
    boolean keeps = data.get(DataKeys.AUXILIARY) == DataKeys.Auxiliary.KEEP;
    int lastPosition = mentions.lastPosition();
    List<Channel> dropped = new ArrayList<>();
    List<Channel> kept = new ArrayList<>();
    IntStream.Builder features = IntStream.builder();
    for (int i = 0; i < candidates.length; i++) {
      int index = candidates[i];
      Channel channel = channels.get(index);
      boolean plain = channel.kind().isEmpty() && channel.doubt().isEmpty();
      if (plain || Arrays.stream(reference).anyMatch(c -> c == index)) {
        features.add(index);
      } else if (mentions.asksFor(name(channel), i + 1)) {
        features.add(index);
        warnOfSharing(channel, mentions.unaskedFor(name(channel)), log);
      } else if (channel.kind().isEmpty() || keeps || i < lastPosition) {
        features.add(index);
        kept.add(channel);
      } else {
        dropped.add(channel);
      }
    }
    if (dropped.size() == candidates.length) {
      throw data.refuse(
          DataKeys.FILES,
          "no channel or column is left to be a feature: %s are not EEG. To use them, list them under data.channels."
              .formatted(listed(dropped, Channel::kind)));
    }
    if (!dropped.isEmpty()) {
      log.caveats()
          .add(
              ReadWarning.NOT_EEG.ofNewDefault(
                  "Left out as not EEG: "
                      + listed(dropped, Channel::kind)
                      + "."
                      + WHY
                      + " To confirm this, list them under data.ignore; to use them, write 'auxiliary: keep' under data."));
    }
    warnOfKept(kept, keeps, log);
    return features.build().toArray();
  }

  private static void warnOfSharing(Channel channel, List<String> pipelines, ReadLog log) {
    if (!channel.kind().isEmpty() && !pipelines.isEmpty()) {
      log.caveats()
          .add(
              ReadWarning.NOT_EEG.of(
                  "%s is read because the study names it, so the pipelines %s get it as a feature too.%s Begin them with pick-channels."
                      .formatted(
                          listed(List.of(channel), Channel::kind),
                          DataFile.excerpt(pipelines.toString()),
                          WHY)));
    }
  }

  private static void warnOfKept(List<Channel> kept, boolean byKey, ReadLog log) {
    String advice =
        " Leave them out with data.ignore, or confirm them by listing the features under data.channels.";
    List<Channel> known = kept.stream().filter(channel -> !channel.kind().isEmpty()).toList();
    if (!known.isEmpty()) {
      log.caveats()
          .add(
              ReadWarning.NOT_EEG.of(
                  "Not EEG, but read as features because %s: %s.%s%s"
                      .formatted(
                          byKey ? "data.auxiliary is keep" : "a pipeline counts channels past them",
                          listed(known, Channel::kind),
                          WHY,
                          advice)));
    }
    List<Channel> doubted = kept.stream().filter(channel -> channel.kind().isEmpty()).toList();
    if (!doubted.isEmpty()) {
      log.caveats()
          .add(
              ReadWarning.LIKELY_COUNTER.of(
                  "Read as features, but like a clock or a counter: "
                      + listed(doubted, Channel::doubt)
                      + "."
                      + WHY
                      + advice));
    }
  }

  private static String name(Channel channel) {
    return ChannelChoice.unpadded(channel.name());
  }

  private static String listed(List<Channel> channels, Function<Channel, String> what) {
    return channels.stream()
        .limit(MOST_LISTED)
        .map(c -> "'" + DataFile.excerpt(name(c)) + "' (" + what.apply(c) + ")")
        .collect(
            Collectors.joining(
                ", ",
                "",
                channels.size() > MOST_LISTED
                    ? " and " + (channels.size() - MOST_LISTED) + " more"
                    : ""));
  }
}
