package discern.io.internal.channels;

import discern.config.Interval;
import discern.config.Parameter;
import discern.config.Settings;
import discern.config.Spelling;
import discern.data.Layout;
import discern.io.Contents.Channel;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.NaturalOrder;
import discern.io.Text;
import discern.io.internal.Units;
import discern.io.internal.keys.Covariate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the channels that a study asks for among those of a file. */
public final class ChannelChoice {

  private final DataFile file;
  private final Settings data;
  private final List<Channel> channels;
  private final List<String> names;

  public ChannelChoice(DataFile file, Settings data, List<Channel> channels) {
    this.file = file;
    this.data = data;
    this.channels = channels;
    this.names = channels.stream().map(c -> unpadded(c.name())).toList();
  }

  public static String unpadded(String name) {
    return Text.tidy(name).replaceAll("(?<=[^.])[. ]+$", "");
  }

  /** The channels that become features, given those that events or labels were read from. */
  public int[] features(BitSet eventChannels) {
    BitSet unwanted = new BitSet();
    List<String> ignored = new ArrayList<>(data.get(DataKeys.IGNORE).orElse(List.of()));
    // A table's clock has been left out already.
    ignored.removeIf(
        name -> NonEegChannels.TIME_COLUMN.matcher(name).matches() && named(name).isEmpty());
    Arrays.stream(find(DataKeys.IGNORE, ignored)).forEach(unwanted::set);
    IntStream candidates;
    if (data.has(DataKeys.CHANNELS)) {
      candidates =
          Arrays.stream(find(DataKeys.CHANNELS, data.get(DataKeys.CHANNELS).orElseThrow()));
    } else {
      unwanted.or(eventChannels);
      for (Covariate covariate : Covariate.all(data)) {
        if (covariate instanceof Covariate.Measured measured) {
          Arrays.stream(find(DataKeys.COVARIATES, measured.channels())).forEach(unwanted::set);
        }
      }
      candidates = IntStream.range(0, names.size()).filter(c -> !channels.get(c).trigger());
    }
    int[] chosen = candidates.filter(c -> !unwanted.get(c)).toArray();
    if (chosen.length == 0) {
      throw file.refuse("no channel or column is left to be a feature.");
    }
    return chosen;
  }

  /** Channels by name or number, or a refusal that points at the key that names them. */
  public int[] find(Parameter<?> key, List<String> wanted) {
    int[] found = wanted.stream().mapToInt(name -> find(key, name)).toArray();
    if (Arrays.stream(found).distinct().count() < found.length) {
      throw data.refuse(key, wanted + " names one channel of " + file + " twice.");
    }
    return found;
  }

  private int find(Parameter<?> key, String wanted) {
    if (wanted.matches("#\\d{1,10}") && !names.contains(wanted)) {
      long position = Long.parseLong(wanted.substring(1));
      if (position < 1 || position > names.size()) {
        throw data.refuse(
            key,
            "%s has no channel %d: they are numbered from 1 to %d."
                .formatted(file, position, names.size()));
      }
      return (int) position - 1;
    }
    String name = unpadded(wanted);
    if (names.indexOf(name) != names.lastIndexOf(name)) {
      throw data.refuse(key, file + " has two channels named '" + name + "'. Give its number.");
    }
    return Layout.findChannel(names, name)
        .orElseThrow(
            () ->
                data.refuse(
                    key,
                    "%s has no channel or column '%s' among its %d. %s"
                        .formatted(file, wanted, names.size(), Spelling.suggest(name, names))));
  }

  /** The channel with this name, if it is a name and not a number, and there is one. */
  public OptionalInt named(String name) {
    return NaturalOrder.isNumber(name) ? OptionalInt.empty() : Layout.findChannel(names, name);
  }

  public List<String> names(int[] chosen) {
    return Arrays.stream(chosen).mapToObj(names::get).toList();
  }

  /** The sample rate that these channels share. */
  public double sampleRate(int[] chosen) {
    Map<Double, List<String>> byRate = new LinkedHashMap<>();
    for (int c : chosen) {
      byRate
          .computeIfAbsent(channels.get(c).sampleRate(), r -> new ArrayList<>())
          .add(names.get(c));
    }
    if (byRate.size() > 1) {
      StringJoiner rates = new StringJoiner(", ");
      byRate.forEach(
          (rate, own) ->
              rates.add(
                  Interval.plain(rate) + " Hz (" + DataFile.excerpt(String.join(", ", own)) + ")"));
      throw file.refuse(
          "its channels have mixed sample rates: "
              + rates
              + ". Choose those of one rate with data.channels, or give all one rate with data.resample.");
    }
    return channels.get(chosen[0]).sampleRate();
  }

  /** The factor that takes each channel to microvolts; 1 for one that is not in volts. */
  public double[] scales(int[] chosen) {
    return microvolts(chosen).mapToDouble(factor -> factor.orElse(1)).toArray();
  }

  /** Whether all these channels are known to be in volts, or in a part of one. */
  public boolean areVoltages(int[] chosen) {
    return microvolts(chosen).allMatch(OptionalDouble::isPresent);
  }

  private Stream<OptionalDouble> microvolts(int[] chosen) {
    String assumed = data.get(DataKeys.UNIT).orElse("");
    return Arrays.stream(chosen)
        .mapToObj(channels::get)
        .map(channel -> channel.unit().isBlank() && !channel.trigger() ? assumed : channel.unit())
        .map(unit -> unit.isEmpty() ? OptionalDouble.empty() : Units.microvolts(unit));
  }
}
