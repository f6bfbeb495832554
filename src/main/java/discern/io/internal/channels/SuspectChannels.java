package discern.io.internal.channels;

import discern.data.Limits;
import discern.io.Contents;
import discern.io.Contents.Channel;
import discern.io.internal.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Tells from names and units which channels are not EEG, where the file does not say. Known sensors
 * go first. If most of the rest are electrodes, the others are taken to be no EEG either; if only
 * some are, the others are doubted.
 */
public final class SuspectChannels {
  /** The doubt that a table's reader has of a column that is filled in only some rows. */
  public static final String MOSTLY_EMPTY = "mostly empty";

  private static final String ANOTHER_SENSOR = "another sensor";

  /** Where a name divides into words: at punctuation, and at the humps of camel case. */
  private static final Pattern BETWEEN_WORDS =
      Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll}{3})(?=\\p{Lu})");

  /** Positions of the 10-5 system, then those of numbered and equidistant caps, then references. */
  private static final Pattern ELECTRODE =
      Pattern.compile(
          "(eeg)?(fp|af[fp]?|ff[ct]|fcc?|ftt?|ccp|ttp|cpp?|tpp?|ppo|poo?|oi|cb|sp|pg|[fctpoin])(\\d{1,2}h?|z)"
              + "|([a-ilmr]|eeg|exg|ecog|ch|chan|channel|el|electrode)\\d{1,4}[ab]?|\\d{1,2}(z|[lr][a-e]?)"
              + "|v?ref(erence)?|vertex|nasion|inion|mastoid|ear(lobe)?|[lr](m|pa|mas|mast)");

  /** Words that may stand beside an electrode's name: of its reference, unit, side or band. */
  private static final Pattern NEUTRAL =
      Pattern.compile(
          "eeg|raw|ch|chan|channel|electrode|le|ar|avg?|car|[uµμm]?v|microvolts?|left|right|band\\d+|\\d+");

  private static final Pattern EXG = Pattern.compile("exg\\d*");
  private static final Pattern LETTERED = Pattern.compile("(?![am][12]$)[abdeghlmr]\\d+[ab]?");

  private static final Pattern NUMBERED =
      Pattern.compile("(?i)(eeg|ecog|ch|chan|channel|electrode)\\W*_?\\d+.*|eeg");

  private static final Pattern DEVICE =
      Pattern.compile(
          "(?i)(?<![a-z])(accel\\w*|(acc|gyr|mag)[ _.-]?[xyz]|gyro\\w*|magnetometer\\w*|quaternion\\w*|batt(ery\\w*)?|(raw)?cq|quality|impedances?|hsi|rssi|interpolated)(?![a-z])");

  /** These may be meant as features in a table of features, but not in a recording of EEG. */
  private static final Pattern OTHER_SENSOR =
      Pattern.compile(
          "(?i)(?<![a-z])([hvlri]?eog[hvlr]?|e[ck]g|emg|aux|resp|gsr|eda|ppg|photo\\w*|other|analog|digital)(?![a-z])");

  private SuspectChannels() {}

  /** A file's channels, each suspect with its kind or its doubt. */
  public static List<Channel> of(Contents contents) {
    boolean featureTable =
        contents instanceof Contents.Segmented cut
            && cut.segments().stream().allMatch(segment -> segment.length() == 1);
    return of(contents.channels(), featureTable);
  }

  /**
   * As above. The names in a table of features are free, so only a device's own columns are
   * suspects there.
   */
  public static List<Channel> of(List<Channel> channels, boolean featureTable) {
    if (channels.size() > Limits.CHANNELS) {
      // No headset has so many.
      return channels;
    }
    List<Channel> open = channels.stream().filter(SuspectChannels::isOpen).toList();
    boolean hasVolts =
        open.stream().anyMatch(channel -> Units.microvolts(channel.unit()).isPresent());
    Function<Channel, String> sensor = channel -> sensor(channel, featureTable, hasVolts);
    long rest = open.stream().map(sensor).filter(String::isEmpty).count();
    if (rest == 0) {
      // A file of other sensors alone is meant to be classified by them.
      return channels;
    }
    long electrodes = open.stream().filter(SuspectChannels::isElectrode).count();
    long others = open.stream().map(sensor).filter(ANOTHER_SENSOR::equals).count();
    // Without electrodes beside them, channels such as Analog 1 to Analog 8 may be the EEG.
    boolean certain = featureTable ? electrodes > 1 : electrodes > 0 || rest > others;
    List<Channel> typed = changed(channels, sensor, certain);
    return featureTable ? typed : byElectrodes(typed);
  }

  private static boolean isOpen(Channel channel) {
    return !channel.trigger() && channel.kind().isEmpty();
  }

  /** The channels, with the reason why each is no EEG as its kind or, unless certain, its doubt. */
  private static List<Channel> changed(
      List<Channel> channels, Function<Channel, String> reason, boolean certain) {
    List<Channel> changed = new ArrayList<>();
    for (Channel channel : channels) {
      String why = isOpen(channel) ? reason.apply(channel) : "";
      changed.add(
          why.isEmpty() ? channel : certain ? channel.asAuxiliary(why) : channel.doubted(why));
    }
    return changed;
  }

  /** What a channel's name or unit says that it holds in place of EEG; empty if nothing. */
  private static String sensor(Channel channel, boolean featureTable, boolean othersHaveVolts) {
    String name = String.join(" ", words(channel));
    if (DEVICE.matcher(name).find()) {
      return "headset data";
    }
    if (channel.doubt().equals(MOSTLY_EMPTY)) {
      return MOSTLY_EMPTY;
    }
    boolean otherUnit =
        othersHaveVolts
            && !channel.unit().isBlank()
            && Units.microvolts(channel.unit()).isEmpty()
            && !isElectrode(channel);
    return !featureTable && (otherUnit || OTHER_SENSOR.matcher(name).find()) ? ANOTHER_SENSOR : "";
  }

  private static List<Channel> byElectrodes(List<Channel> channels) {
    List<Channel> open = channels.stream().filter(SuspectChannels::isOpen).toList();
    List<Channel> named =
        open.stream().filter(channel -> isElectrode(channel) && !has(channel, EXG)).toList();
    // EXG is all of OpenBCI's EEG, but beside another cap it is whatever else was plugged in. And
    // D11 is an electrode in a lettered cap, but beside the 10-20 system a digital input.
    boolean lettered =
        2 * named.stream().filter(channel -> has(channel, LETTERED)).count() >= named.size();
    Predicate<Channel> electrode =
        channel ->
            has(channel, EXG)
                ? named.isEmpty()
                : isElectrode(channel) && (lettered || !has(channel, LETTERED));
    // A bare number says nothing either way.
    Predicate<Channel> suspect =
        electrode.negate().and(channel -> !channel.name().strip().matches("\\d*(@band\\d+)?"));
    long electrodes = open.stream().filter(electrode).count();
    long suspects = open.stream().filter(suspect).count();
    if (electrodes < 2) {
      return channels;
    }
    return changed(
        channels,
        channel -> suspect.test(channel) ? "no electrode's name" : "",
        electrodes > suspects);
  }

  private static boolean has(Channel channel, Pattern word) {
    return words(channel).stream().anyMatch(word.asMatchPredicate());
  }

  /** Such as "C3..", "EEG Fpz-Cz", "EEG.AF3", "E12" or "Ch 4", but not "C3 Quality". */
  private static boolean isElectrode(Channel channel) {
    return (has(channel, ELECTRODE) || NUMBERED.matcher(channel.name().strip()).matches())
        && words(channel).stream()
            .allMatch(ELECTRODE.asMatchPredicate().or(NEUTRAL.asMatchPredicate()));
  }

  private static List<String> words(Channel channel) {
    return BETWEEN_WORDS
        .splitAsStream(channel.name())
        .filter(word -> !word.isEmpty())
        .map(word -> word.toLowerCase(Locale.ROOT))
        .toList();
  }
}
