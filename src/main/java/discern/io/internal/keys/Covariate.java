package discern.io.internal.keys;

import discern.config.Declaration;
import discern.config.Interval;
import discern.config.Node;
import discern.config.Parameter;
import discern.config.Settings;
import discern.config.Type;
import discern.io.internal.Names;
import discern.signal.Band;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** One entry of {@code data.covariates}: where a number for each epoch comes from. */
public sealed interface Covariate {
  Parameter<Optional<List<Node>>> COVARIATES =
      Parameter.optional(
          "covariates",
          Type.orNone(
              Type.node("a name or a measure")
                  .where(
                      "a name, or a measure such as {log-power: EOG1}",
                      node -> !node.isNull() && !(node instanceof Node.Sequence))
                  .list()),
          "Columns, variables or event fields by name; `power`, `log-power` or `mean` of channels; `latency` of a later event.");

  String name();

  /** A table's column, a variable or an event's field. */
  record Field(String name) implements Covariate {}

  /** The seconds until a later event, such as a response, if that comes before the next epoch's. */
  record Latency(String name, List<String> events) implements Covariate {}

  /**
   * A statistic of channels.
   *
   * @param band replaces the study's filter
   * @param seconds replaces the study's epoch
   */
  record Measured(
      String name,
      Statistic statistic,
      List<String> channels,
      Optional<Band> band,
      Optional<Interval> seconds)
      implements Covariate {}

  /** What is taken of a stretch of signal, averaged over its channels. */
  enum Statistic {
    POWER,
    LOG_POWER,
    MEAN;

    /** Of samples whose channels take turns. Power is the variance about each channel's mean. */
    public double of(double[] samples, int channels) {
      int length = samples.length / channels;
      double[] means = new double[channels];
      for (int i = 0; i < samples.length; i++) {
        means[i % channels] += samples[i] / length;
      }
      double power = 0;
      for (int i = 0; i < samples.length; i++) {
        double deviation = samples[i] - means[i % channels];
        power += deviation * deviation / samples.length;
      }
      return switch (this) {
        case POWER -> power;
        case LOG_POWER -> Math.log(power);
        case MEAN -> Arrays.stream(means).sum() / channels;
      };
    }
  }

  static Stream<Measured> measured(List<Covariate> all) {
    return all.stream().filter(Measured.class::isInstance).map(Measured.class::cast);
  }

  static List<Covariate> all(Settings data) {
    List<Covariate> all = new ArrayList<>();
    for (Node node : data.get(COVARIATES).orElse(List.of())) {
      Covariate covariate =
          node instanceof Node.Mapping
              ? Keys.read(Settings.read(Keys.DECLARATION, node, data.catalogue()))
              : new Field(node.text());
      if (all.stream().anyMatch(other -> other.name().equalsIgnoreCase(covariate.name()))) {
        throw node.place().refuse("two covariates are named '" + covariate.name() + "'.");
      }
      if (covariate instanceof Field
          && data.get(FieldKeys.LABEL).filter(covariate.name()::equalsIgnoreCase).isPresent()) {
        throw node.place()
            .refuse("'" + covariate.name() + "' is the label, so it cannot be a covariate.");
      }
      all.add(covariate);
    }
    return all;
  }

  /** The keys of a covariate that is computed. */
  final class Keys {
    private static final Parameter<Optional<List<String>>> LATENCY =
        Parameter.optional("latency", ClassMap.LABEL.distinctList(), "");
    private static final Parameter<Optional<String>> NAME =
        Parameter.optional("name", Type.text(), "");
    private static final Parameter<Optional<Interval>> BAND =
        Parameter.optional("band", Band.BAND.type(), "");
    private static final Parameter<Optional<Interval>> SECONDS =
        Parameter.optional("seconds", Type.interval(), "");
    private static final Declaration DECLARATION =
        Declaration.of(
            "a covariate",
            "",
            channels(Statistic.POWER),
            channels(Statistic.LOG_POWER),
            channels(Statistic.MEAN),
            LATENCY,
            NAME,
            BAND,
            Band.ORDER,
            SECONDS);

    private Keys() {}

    private static Parameter<Optional<List<String>>> channels(Statistic statistic) {
      return Parameter.optional(Type.word(statistic), Names.CHANNEL_LIST, "");
    }

    private static Covariate read(Settings keys) {
      List<Covariate> asked = new ArrayList<>();
      keys.get(LATENCY)
          .ifPresent(events -> asked.add(new Latency(name(keys, "latency", events), events)));
      for (Statistic statistic : Statistic.values()) {
        keys.get(channels(statistic))
            .ifPresent(
                channels ->
                    asked.add(
                        new Measured(
                            name(keys, Type.word(statistic), channels),
                            statistic,
                            channels,
                            keys.get(BAND).map(hertz -> new Band(hertz, keys.get(Band.ORDER))),
                            keys.get(SECONDS))));
      }
      if (asked.size() != 1) {
        throw keys.refuse("a covariate needs one of power, log-power, mean and latency.");
      }
      if (keys.has(LATENCY) && (keys.has(BAND) || keys.has(SECONDS))) {
        throw keys.refuse("a latency takes neither band nor seconds.");
      }
      return asked.get(0);
    }

    private static String name(Settings keys, String what, List<String> sources) {
      return keys.get(NAME)
          .orElse(
              String.join("+", sources)
                  + " "
                  + what
                  + keys.get(BAND).map(band -> " " + band + " Hz").orElse("")
                  + keys.get(SECONDS).map(seconds -> " " + seconds + " s").orElse(""));
    }
  }
}
