package discern.io.internal.channels;

import discern.config.Settings;
import discern.config.internal.Listing;
import discern.data.internal.Caveat;
import discern.io.Contents;
import discern.io.Contents.Channel;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.internal.ReadWarning;
import discern.io.internal.keys.AmbiguityKeys;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Leaves channels that are not EEG out of the features, and warns of those that stay. */
public final class NonEegChannels {
  private static final Pattern MARKER =
      Pattern.compile(
          "(?i)(mark(er)?s?|events?|trig(ger)?s?|stim(ulus|ulation)?)([ _.-]?(\\d+|id|code|type|value|index|channel|hardware|date|duration))*");
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?i)(.*[ _.-])?time[ _]?stamps?([ _.(-].*)?|time|counter|sample[ _]?(counter|index)");

  /** Names of the clock in a table of samples, which is not a channel. */
  public static final Pattern TIME_COLUMN =
      Pattern.compile(
          "(?i)(time|timestamps?|times|t|seconds|samples?|index|sample[ _]?(index|number))([ _:]?[(\\[]?(s|ms|sec|\\d+ ?hz)[)\\]]?)?");

  private static final int MOST_LISTED = 24;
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
      Contents contents,
      int[] reference,
      RequestedChannels requested,
      Settings data,
      Set<Caveat> caveats) {
    if (data.has(DataKeys.CHANNELS)) {
      return candidates;
    }
    boolean keeps = data.get(DataKeys.AUXILIARY) == DataKeys.Auxiliary.KEEP;
    boolean screens = data.get(AmbiguityKeys.SUSPECTS).orElse(null) != AmbiguityKeys.Action.KEEP;
    List<Channel> channels = screens ? SuspectChannels.of(contents) : contents.channels();
    boolean dropsSuspect = false;
    int lastPosition = requested.lastPosition();
    List<Channel> dropped = new ArrayList<>();
    List<Channel> kept = new ArrayList<>();
    List<Channel> suspects = new ArrayList<>();
    IntStream.Builder features = IntStream.builder();
    for (int i = 0; i < candidates.length; i++) {
      int index = candidates[i];
      Channel channel = channels.get(index);
      boolean plain = channel.kind().isEmpty() && channel.doubt().isEmpty();
      if (plain || Arrays.stream(reference).anyMatch(c -> c == index)) {
        features.add(index);
      } else if (requested.asksFor(name(channel), i + 1)) {
        features.add(index);
        warnOfSharing(channel, requested.unaskedFor(name(channel)), caveats);
      } else if (channel.kind().isEmpty() || keeps || i < lastPosition) {
        features.add(index);
        boolean suspect =
            channel.kind().isEmpty()
                && (!channel.equals(contents.channels().get(index))
                    || channel.doubt().equals(SuspectChannels.MOSTLY_EMPTY));
        (suspect ? suspects : kept).add(channel);
      } else {
        dropped.add(channel);
        dropsSuspect |= contents.channels().get(index).kind().isEmpty();
      }
    }
    if (dropped.size() == candidates.length) {
      throw data.refuse(
          DataKeys.FILES,
          "no channel or column is left to be a feature: %s are not EEG. To use them, list them under data.channels."
              .formatted(listed(dropped, Channel::kind)));
    }
    if (!dropped.isEmpty()) {
      caveats.add(
          ReadWarning.NOT_EEG.ofNewDefault(
              dropsSuspect ? Caveat.Since.V0_3 : Caveat.Since.V0_2,
              "Left out as not EEG: "
                  + listed(dropped, Channel::kind)
                  + "."
                  + WHY
                  + " To confirm this, list them under data.ignore; to use them, write '"
                  + (dropsSuspect ? "suspects" : "auxiliary")
                  + ": keep' under data, or list the features under data.channels."));
    }
    warnOfKept(kept, suspects, keeps, caveats);
    return features.build().toArray();
  }

  private static void warnOfSharing(Channel channel, List<String> pipelines, Set<Caveat> caveats) {
    if (!channel.kind().isEmpty() && !pipelines.isEmpty()) {
      caveats.add(
          ReadWarning.NOT_EEG.of(
              "%s is read because the study names it, so the pipelines %s get it as a feature too.%s Begin them with pick-channels."
                  .formatted(
                      listed(List.of(channel), Channel::kind),
                      DataFile.excerpt(pipelines.toString()),
                      WHY)));
    }
  }

  private static void warnOfKept(
      List<Channel> kept, List<Channel> suspects, boolean byKey, Set<Caveat> caveats) {
    String advice =
        " Leave them out with data.ignore, or confirm them by listing the features under data.channels.";
    List<Channel> known = kept.stream().filter(channel -> !channel.kind().isEmpty()).toList();
    if (!known.isEmpty()) {
      caveats.add(
          ReadWarning.NOT_EEG.of(
              "Not EEG, but read as features because %s: %s.%s%s"
                  .formatted(
                      byKey ? "data.auxiliary is keep" : "a pipeline counts channels past them",
                      listed(known, Channel::kind),
                      WHY,
                      advice)));
    }

    if (!suspects.isEmpty()) {
      caveats.add(
          ReadWarning.SUSPECT_CHANNELS.of(
              "Read as features, but perhaps not EEG: "
                  + listed(suspects, Channel::doubt)
                  + "."
                  + WHY
                  + advice));
    }
    List<Channel> steady = kept.stream().filter(channel -> channel.kind().isEmpty()).toList();
    if (!steady.isEmpty()) {
      caveats.add(
          ReadWarning.LIKELY_COUNTER.of(
              "Read as features, but like a clock or a counter: "
                  + listed(steady, Channel::doubt)
                  + "."
                  + WHY
                  + advice));
    }
  }

  private static String name(Channel channel) {
    return ChannelChoice.unpadded(channel.name());
  }

  private static String listed(List<Channel> channels, Function<Channel, String> what) {
    return Listing.withCommas(
        channels.stream()
            .map(c -> "'" + DataFile.excerpt(name(c)) + "' (" + what.apply(c) + ")")
            .toList(),
        MOST_LISTED);
  }
}
