package discern.io.format;

import static discern.io.binary.SampleType.FLOAT32;
import static discern.io.binary.SampleType.INT32;

import discern.config.Settings;
import discern.data.Limits;
import discern.io.Contents.Channel;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.format.FifTags.Tag;
import discern.io.internal.ReadWarning;
import discern.io.internal.channels.ChannelChoice;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** What a FIF file says of its channels. */
record FifInfo(FifTags fif, double rate, List<Channel> channels) {
  static final int BLOCK = 101;

  private static final int CHANNEL_BLOCK = 113;
  private static final int PROJECTOR_BLOCK = 314;
  private static final int BAD_CHANNELS_BLOCK = 359;
  private static final int SAMPLE_RATE = 201;
  private static final int CHANNEL = 203;
  private static final int LONG_NAME = 258;
  private static final int PROJECTOR_KIND = 3411;
  private static final int PROJECTOR_CHANNELS = 3417;
  private static final int CHANNEL_NAMES = 3507;
  private static final int PROJECTOR_APPLIED = 3560;
  private static final int AVERAGE_REFERENCE = 10;
  private static final int VOLT = 107;

  /**
   * A channel's record has its kind at byte 8, its unit at 72 and 15 characters of its name at 80.
   */
  static FifInfo of(FifTags fif) {
    double rate = fif.number(fif.get(BLOCK, SAMPLE_RATE, "a sample rate"), FLOAT32, 0);
    List<Tag> records = fif.all(BLOCK, CHANNEL);
    if (!(rate >= 1e-6 && rate <= 1e9) || records.isEmpty() || records.size() > Limits.CHANNELS) {
      throw fif.file()
          .refuse("damaged: it declares " + records.size() + " channels at " + rate + " Hz.");
    }
    List<Tag> longNames = fif.all(CHANNEL_BLOCK, LONG_NAME);
    List<Channel> channels = new ArrayList<>();
    for (Tag tag : records) {
      String name =
          longNames.size() == records.size()
              ? fif.text(longNames.get(channels.size()))
              : fif.bytes().text(tag.at() + 80L, 16);
      Channel channel =
          new Channel(name, rate, fif.number(tag, INT32, 72) == VOLT ? "V" : "", false);
      channels.add(typed(channel, (int) fif.number(tag, INT32, 8)));
    }
    return new FifInfo(fif, rate, ChannelKinds.withSignal(channels));
  }

  private static Channel typed(Channel channel, int kind) {
    return switch (kind) {
      case 2 -> channel;
      case 3 -> channel.asTrigger();
      case 1 -> channel.asAuxiliary("MEG");
      case 202 -> channel.asAuxiliary("EOG");
      case 301 -> channel.asAuxiliary("MEG reference");
      case 302 -> channel.asAuxiliary("EMG");
      case 402 -> channel.asAuxiliary("ECG");
      case 602 -> channel.asAuxiliary("respiration");
      case 802 -> channel.asAuxiliary("sEEG");
      case 803 -> channel.asAuxiliary("DBS");
      case 902 -> channel.asAuxiliary("ECoG");
      case 1100 -> channel.asAuxiliary("fNIRS");
      case 1400 -> channel.asAuxiliary("eye tracking");
      default -> channel.asAuxiliary("misc");
    };
  }

  /** The factor from each channel's stored values to its unit. Epochs leave its range out. */
  double[] calibrations(boolean withRange) {
    return fif.all(BLOCK, CHANNEL).stream()
        .mapToDouble(
            tag -> fif.number(tag, FLOAT32, 16) * (withRange ? fif.number(tag, FLOAT32, 12) : 1))
        .toArray();
  }

  /** Warns of what MNE would leave out or apply, where it bears on the study's channels. */
  void warn(Settings data) {
    Set<String> used = usedChannels(data);
    List<String> bad =
        fif.all(BAD_CHANNELS_BLOCK, CHANNEL_NAMES).stream()
            .flatMap(tag -> fif.names(tag).stream())
            .filter(used::contains)
            .distinct()
            .toList();
    if (!bad.isEmpty() && !data.has(DataKeys.CHANNELS)) {
      fif.file()
          .warn(
              ReadWarning.BAD_CHANNELS,
              "it marks %s as bad, but they are among the features, and may add noise. List them under data.ignore, or name the channels to use in data.channels."
                  .formatted(DataFile.excerpt(String.join(", ", bad))));
    }
    for (Map<Integer, Tag> projector : fif.blocks(PROJECTOR_BLOCK)) {
      Tag names = projector.get(PROJECTOR_CHANNELS);
      boolean average = holds(projector, PROJECTOR_KIND, AVERAGE_REFERENCE);
      if (names != null
          && fif.names(names).stream().anyMatch(used::contains)
          && !holds(projector, PROJECTOR_APPLIED, 1)
          && !(average && data.has(DataKeys.REFERENCE))) {
        fif.file()
            .warn(
                ReadWarning.UNAPPLIED_PROJECTORS,
                average
                    ? "its average reference is a projector that was not applied. MNE applies it to epochs; to do the same, write 'reference: average' under data."
                    : "it has projectors that were not applied, so what they remove, such as blinks, is still in the samples. Call apply_proj() in MNE before saving.");
      }
    }
  }

  private boolean holds(Map<Integer, Tag> block, int kind, int value) {
    Tag tag = block.get(kind);
    return tag != null && fif.integer(tag) == value;
  }

  /** The names of the EEG channels that the study chooses, whole and cut as old lists have them. */
  private Set<String> usedChannels(Settings data) {
    Set<String> used = new HashSet<>();
    for (int c = 0; c < channels.size(); c++) {
      Channel channel = channels.get(c);
      String position = "#" + (c + 1);
      String own = ChannelChoice.unpadded(channel.name());
      Predicate<String> isIt =
          name -> name.equals(position) || ChannelChoice.unpadded(name).equalsIgnoreCase(own);
      Predicate<List<String>> lists = names -> names.stream().anyMatch(isIt);
      boolean chosen =
          data.get(DataKeys.CHANNELS)
              .map(lists::test)
              .orElse(!channel.trigger() && channel.kind().isEmpty());
      if (chosen && data.get(DataKeys.IGNORE).filter(lists).isEmpty()) {
        used.add(channel.name());
        used.add(channel.name().substring(0, Math.min(15, channel.name().length())));
      }
    }
    return used;
  }
}
