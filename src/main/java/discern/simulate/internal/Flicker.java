package discern.simulate.internal;

import com.google.auto.service.AutoService;
import discern.config.Declaration;
import discern.config.Interval;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.config.internal.keys.EitherKey;
import discern.data.Layout;
import discern.data.Limits;
import discern.data.internal.Stimuli;
import discern.linalg.Matrix;
import discern.simulate.Generator;
import discern.simulate.GeneratorPlugin;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** EEG while one of several stimuli flickers; {@link FlickerSubject} says how it is made. */
@AutoService(Plugin.class)
public final class Flicker implements GeneratorPlugin {
  /** The length of the m-sequence of x⁶ + x + 1, which is shown at a screen's rate. */
  private static final int CODE_LENGTH = 63;

  private static final double CODE_RATE = 60;

  private static final Parameter<Optional<List<Double>>> FREQUENCIES =
      Parameter.optional(
          "frequencies", Type.positive().list(), "Each class's frequency in Hz, for SSVEP.");
  private static final Parameter<Optional<List<Double>>> PHASES =
      Parameter.optional("phases", Type.number().list(), "Their phases in radians. Default: 0.");
  private static final Parameter<Boolean> LOCKED =
      Parameter.withDefault(
          "locked",
          Type.flag(),
          "true",
          "Whether a frequency's flicker starts with the trial. If not, each trial has a random phase.");
  private static final Parameter<Optional<Integer>> CODES =
      Parameter.optional(
          "codes",
          Type.integer(2, CODE_LENGTH),
          "In place of `frequencies`, the number of classes for c-VEP. They get evenly spaced shifts of an m-sequence of 63 bits, at 60 Hz.");
  private static final Parameter<Boolean> REST =
      Parameter.withDefault(
          "rest", Type.flag(), "false", "Whether there is a last class without a stimulus.");
  private static final Parameter<Double> AMPLITUDE =
      Parameter.withDefault(
          "amplitude",
          Type.number().where("a number from 0 to 1000", v -> v >= 0 && v <= 1000),
          "1",
          "The response's root mean square in µV, against a background of about 10.");
  private static final Parameter<Integer> CHANNELS =
      Parameter.withDefault("channels", Type.integer(1, 256), "8", "The number of channels.");
  private static final Parameter<Double> SECONDS =
      Parameter.withDefault("seconds", Type.positive(), "2", "A trial's length.");
  private static final Parameter<Double> SAMPLE_RATE =
      Parameter.withDefault(
          "sample-rate",
          Type.number().where("a number from 100 to 5000", rate -> rate >= 100 && rate <= 5000),
          "240",
          "In Hz.");

  @Override
  public Declaration declaration() {
    return Declaration.of(
            "flicker",
            "Raw signals with a response to flicker, at a frequency (SSVEP) or by a code (c-VEP). The methods are told the stimuli.",
            FREQUENCIES,
            PHASES,
            LOCKED,
            CODES,
            REST,
            AMPLITUDE,
            CHANNELS,
            SECONDS,
            SAMPLE_RATE)
        .phrased(
            "responses of {amplitude} µV (root mean square) to {codes|unset:flicker at {frequencies} Hz{phases| with the phases {phases} rad}, {locked|true:locked in phase to the trial|at a random phase in each trial}|{codes} shifts of a 63-bit m-sequence at 60 Hz}, against a background of about 10 µV, on {channels} channel(s) for {seconds} s at {sample-rate} Hz{rest|true:, with a rest class without flicker}");
  }

  @Override
  public Generator configure(Settings settings) {
    EitherKey.require(settings, "flicker", FREQUENCIES, CODES);
    double rate = settings.get(SAMPLE_RATE);
    double samples = Math.rint(settings.get(SECONDS) * rate);
    int most = Limits.FEATURES / settings.get(CHANNELS);
    if (samples < 2 || samples > most) {
      throw settings.refuse(
          SECONDS,
          "a trial must have from 2 to %s samples, but has %s."
              .formatted(most, Interval.plain(samples)));
    }
    int flickering =
        settings.get(CODES).orElseGet(() -> settings.get(FREQUENCIES).orElseThrow().size());
    List<String> names = new ArrayList<>(Layout.numbered(flickering));
    if (settings.get(REST)) {
      names.add("rest");
    }
    Stimuli stimuli =
        settings.has(CODES)
            ? codes(settings, flickering, names.size())
            : frequencies(settings, names.size());
    List<String> classes = stimuli.attachedTo(names);
    Layout layout = new Layout(Layout.numbered(settings.get(CHANNELS)), (int) samples, rate, 0);
    return random ->
        new FlickerSubject(layout, classes, settings.get(AMPLITUDE), settings.get(LOCKED), random);
  }

  private static Stimuli frequencies(Settings settings, int classes) {
    List<Double> hertz = settings.get(FREQUENCIES).orElseThrow();
    List<Double> phases = settings.get(PHASES).orElse(Collections.nCopies(hertz.size(), 0.0));
    if (classes < 2 || !(Collections.max(hertz) < settings.get(SAMPLE_RATE) / 2)) {
      throw settings.refuse(
          FREQUENCIES, "there must be two classes or more, all below half the sample rate.");
    }
    if (phases.size() != hertz.size()) {
      throw settings.refuse(PHASES, "there must be a phase for each frequency.");
    }
    return new Stimuli.Frequencies(
        Arrays.copyOf(hertz.stream().mapToDouble(f -> f).toArray(), classes),
        Arrays.copyOf(phases.stream().mapToDouble(f -> f).toArray(), classes));
  }

  private static Stimuli codes(Settings settings, int flickering, int classes) {
    for (Parameter<?> key : List.of(PHASES, LOCKED)) {
      if (settings.has(key)) {
        throw settings.refuse(key, "'" + key.name() + "' belongs to frequencies, not to codes.");
      }
    }
    int[] bits = new int[CODE_LENGTH];
    bits[0] = 1;
    for (int i = 6; i < bits.length; i++) {
      bits[i] = bits[i - 6] ^ bits[i - 5];
    }
    int shift = CODE_LENGTH / flickering;
    return new Stimuli.Codes(
        Matrix.of(
            classes,
            CODE_LENGTH,
            (k, i) -> k < flickering ? bits[(i + k * shift) % CODE_LENGTH] : 0),
        CODE_RATE);
  }
}
