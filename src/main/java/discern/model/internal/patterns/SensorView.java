package discern.model.internal.patterns;

import discern.config.Interval;
import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Vectors;
import discern.model.Adaptation;
import discern.model.FixedStep;
import discern.model.Transform;
import discern.model.internal.SpectralStep;
import discern.model.internal.patterns.ActivationPattern.Kind;
import discern.model.internal.patterns.ActivationPattern.Point;
import discern.model.internal.patterns.FittedPipeline.FittedStep;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A subject's epochs as a pipeline's steps leave them, but still at the recording's channels and in
 * its unit. Steps that treat each channel by itself are followed. Those that mix or rescale
 * channels are passed over, since a covariance with the score needs no way back through them.
 */
final class SensorView {
  private static final Set<String> SELECTING =
      Set.of("pick-channels", "channel-difference", "shared");

  /** These measure power in bands. */
  static final Set<String> SPECTRA = Set.of("band-power", "band-amplitudes", "welch-psd");

  private final Layout recorded;
  private final List<String> channels;

  /** At the recording's own samples, and not divided into bands. */
  private Epochs samples;

  /** Also binned, divided into bands or made into spectra, as in the pipeline. */
  private Epochs seen;

  /** The names of the bands of {@link #seen}: that of its filter, or those of a filter bank. */
  private List<String> bands;

  /** The names of its points, once they are spectra. */
  private List<String> spectrum = List.of();

  private boolean logarithmic;

  /**
   * The view after some steps.
   *
   * @param passBand that of the filter which the epochs have been through
   */
  SensorView(Epochs raw, Optional<Interval> passBand, List<FittedStep> steps) {
    this.recorded = raw.layout();
    this.channels = kept(recorded.channelNames(), steps);
    this.samples = at(channels, raw);
    this.seen = samples;
    this.bands = List.of(passBand.map(SpectralStep::name).orElse("all"));
    for (FittedStep step : steps) {
      if (!spectrum.isEmpty()) {
        logarithmic |= step.name().equals("log");
      } else if (step.input().withChannels(seen.layout().channelNames()).equals(seen.layout())) {
        follow(step);
      } else {
        break;
      }
    }
  }

  /** The channels that reach the classifier. After a step that mixes them, all do. */
  private static List<String> kept(List<String> all, List<FittedStep> steps) {
    List<String> kept = all;
    for (FittedStep step : steps) {
      if (SELECTING.contains(step.name())) {
        Layout output = step.output();
        boolean banked = steps.stream().anyMatch(own -> own.name().equals("filter-bank"));
        List<String> names = (banked ? output.withBands(1) : output).channelNames();
        kept = kept.stream().filter(channel -> isAmong(channel, names)).toList();
      } else if (step.stage().step() instanceof Adaptation
          || Set.of("xdawn", "csp", "python").contains(step.name())
          || !(step.name().equals("filter-bank")
              || step.output().channelNames().equals(step.input().channelNames()))) {
        break;
      }
    }
    return kept.isEmpty() ? all : kept;
  }

  /** Whether a channel is one of some names, or a side of a difference such as C4-C3. */
  private static boolean isAmong(String channel, List<String> names) {
    String plain = Layout.plainName(channel);
    return names.stream()
        .anyMatch(
            name ->
                Layout.plainName(name).equals(plain)
                    || name.startsWith(channel + "-")
                    || name.endsWith("-" + channel));
  }

  private static Epochs at(List<String> channels, Epochs raw) {
    Layout layout = raw.layout();
    if (channels.size() == layout.channels()) {
      return raw;
    }
    int[] own =
        IntStream.range(0, layout.channels())
            .filter(c -> channels.contains(layout.channelNames().get(c)))
            .toArray();
    int[] features =
        IntStream.range(0, own.length * layout.length())
            .map(j -> layout.index(own[j % own.length], j / own.length))
            .toArray();
    return raw.withFeatures(raw.features().selectColumns(features), layout.withChannels(channels));
  }

  private void follow(FittedStep step) {
    boolean alike = seen.equals(samples);
    List<String> named =
        step.stage().step() instanceof SpectralStep spectral
            ? spectral.bands().apply(step.input())
            : List.of();
    switch (step.name()) {
      case "crop" -> {
        seen = apply(step, seen);
        samples = alike ? seen : cropped(samples, step.output().seconds());
      }
      case "band-pass" -> {
        seen = apply(step, seen);
        samples = alike ? seen : apply(step, samples);
        bands = bands.size() == 1 ? named : bands;
      }
      case "packets" -> {
        // A packet's length in samples is that of the step's own input.
        boolean sameRate = samples.layout().length() == seen.layout().length();
        seen = apply(step, seen);
        samples = alike || !sameRate ? seen : apply(step, samples);
      }
      case "bin-means" -> seen = apply(step, seen);
      case "filter-bank", "wavelet" -> {
        seen = apply(step, seen);
        bands = named.isEmpty() ? bands.stream().map(band -> band + ", wavelet").toList() : named;
      }
      default -> {
        if (SPECTRA.contains(step.name())) {
          seen = apply(step, seen);
          spectrum = named;
        }
      }
    }
  }

  private static Epochs apply(FittedStep step, Epochs epochs) {
    return Transform.blindly(((FixedStep) step.stage().step()).forLayout(epochs.layout()), epochs);
  }

  private static Epochs cropped(Epochs epochs, Interval seconds) {
    Layout kept = epochs.layout().crop(seconds).orElse(epochs.layout());
    int from = epochs.layout().firstFeatureOf(kept);
    return epochs.withFeatures(epochs.features().columns(from, from + kept.features()), kept);
  }

  List<String> channels() {
    return channels;
  }

  /** The names of the bands, one after another, into which {@link #seen} has all channels. */
  List<String> bands() {
    return bands;
  }

  Epochs samples() {
    return samples;
  }

  Epochs seen() {
    return seen;
  }

  /** Whether some epochs have the rows and the times of the signals that are {@link #seen}. */
  boolean isSignalLike(Epochs other) {
    return spectrum.isEmpty()
        && other.size() == seen.size()
        && other.layout().length() == seen.layout().length();
  }

  /** The signals, sample by sample. A table of features has one point, without a time. */
  Measured signals() {
    Layout layout = samples.layout();
    int first = layout.isTimed() ? recorded.firstFeatureOf(layout) / recorded.channels() : 0;
    List<Point> points =
        IntStream.range(0, layout.length())
            .mapToObj(
                t ->
                    new Point(
                        layout.isTimed() || recorded.length() > 1 ? first + t : null,
                        layout.isTimed() ? time(layout, t) : null,
                        null,
                        null))
            .toList();
    return new Measured(Kind.SIGNAL, layout.channelNames(), points, samples.features());
  }

  /** Rounded to a nanosecond, so that one sample has one time whatever was cropped before it. */
  private static double time(Layout layout, int point) {
    return Math.rint(1e9 * (layout.start() + point / layout.sampleRate())) / 1e9 + 0.0;
  }

  /** The pipeline's own spectra if it makes any, and otherwise each band's log variance. */
  Measured powers() {
    if (spectrum.isEmpty()) {
      return Measured.ofPowers(channels, bands, BandPowers.variances(seen)).logarithms();
    }
    List<String> names =
        spectrum.stream()
            .flatMap(
                own -> bands.stream().map(band -> bands.size() > 1 ? own + " of " + band : own))
            .toList();
    int[] distinct = names.stream().distinct().mapToInt(names::indexOf).toArray();
    Measured powers =
        Measured.ofPowers(channels, names, seen.features())
            .select(distinct, Vectors.range(0, channels.size()));
    return logarithmic ? powers.logarithms() : powers;
  }
}
