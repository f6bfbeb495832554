package discern.signal.internal;

import discern.config.Catalogue;
import discern.config.Declaration;
import discern.config.Interval;
import discern.config.Node;
import discern.config.Parameter;
import discern.config.Settings;
import discern.config.Type;
import discern.linalg.Matrix;
import discern.signal.Band;
import discern.signal.Butterworth;
import discern.signal.internal.math.OddReflection;
import discern.signal.internal.math.SecondOrderSections;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The filters that a study runs over whole recordings, one after the other.
 *
 * @param notchWidth in hertz; by default a thirtieth of each notch's frequency
 * @param causal whether they run forward only, as on a live signal, and not forward and backward
 */
public record FilterChain(
    Optional<Interval> band,
    Optional<Double> highPass,
    Optional<Double> lowPass,
    int order,
    List<Double> notches,
    Optional<Double> notchWidth,
    boolean causal) {
  private static final Parameter<Optional<Interval>> BAND =
      Parameter.optional("band", Band.BAND.type(), "");
  private static final Parameter<Optional<Double>> HIGH_PASS =
      Parameter.optional("high-pass", Type.positive(), "");
  private static final Parameter<Optional<Double>> LOW_PASS =
      Parameter.optional("low-pass", Type.positive(), "");
  private static final Parameter<Optional<List<Double>>> NOTCH =
      Parameter.optional("notch", Type.positive().distinctList(), "");
  private static final Parameter<Optional<Double>> NOTCH_WIDTH =
      Parameter.optional("notch-width", Type.positive(), "");
  private static final Parameter<Boolean> CAUSAL =
      Parameter.withDefault("causal", Type.flag(), "false", "");
  private static final Declaration DECLARATION =
      Declaration.of(
          "filter", "", BAND, HIGH_PASS, LOW_PASS, Band.ORDER, NOTCH, NOTCH_WIDTH, CAUSAL);

  private static final double QUALITY = 30;

  public static FilterChain of(Band band, boolean causal) {
    return new FilterChain(
        Optional.of(band.hertz()),
        Optional.empty(),
        Optional.empty(),
        band.order(),
        List.of(),
        Optional.empty(),
        causal);
  }

  public static FilterChain read(Node node, Catalogue catalogue) {
    Settings keys = Settings.read(DECLARATION, node, catalogue);
    long passes = Stream.of(BAND, HIGH_PASS, LOW_PASS).filter(keys::has).count();
    if (passes > 1) {
      throw keys.refuse(
          "filter takes one of band, high-pass and low-pass. For both edges, write band: [low, high].");
    }
    if (passes == 0 && !keys.has(NOTCH)) {
      throw keys.refuse("filter needs 'band', 'high-pass', 'low-pass' or 'notch'.");
    }
    if (keys.has(NOTCH_WIDTH) && !keys.has(NOTCH)) {
      throw keys.refuse(NOTCH_WIDTH, "'notch-width' needs 'notch'.");
    }
    if (passes == 0 && keys.has(Band.ORDER)) {
      throw keys.refuse(
          Band.ORDER, "a notch has no 'order'. Set its width in Hz with 'notch-width'.");
    }
    return new FilterChain(
        keys.get(BAND),
        keys.get(HIGH_PASS),
        keys.get(LOW_PASS),
        keys.get(Band.ORDER),
        keys.get(NOTCH).orElse(List.of()),
        keys.get(NOTCH_WIDTH),
        keys.get(CAUSAL));
  }

  /**
   * Filters signals that have a row per sample.
   *
   * @param extendsShort whether a signal too short for the band-pass is extended, or refused
   * @throws IllegalArgumentException if a frequency is too high for the rate
   */
  public UnaryOperator<Matrix> at(double sampleRate, boolean extendsShort) {
    if (causal) {
      List<SecondOrderSections> all = sections(sampleRate);
      return signal -> forward(all, signal.cols()).apply(signal);
    }
    List<UnaryOperator<Matrix>> filters = new ArrayList<>();
    beforeBandPass(sampleRate).forEach(sections -> filters.add(sections::filter));
    band.map(hertz -> Butterworth.bandPass(hertz, order, sampleRate))
        .ifPresent(
            pass -> filters.add(extendsShort ? signal -> extended(pass, signal) : pass::filter));
    return inTurn(filters);
  }

  /** Runs forward through a signal that comes in chunks, each with a row per sample. */
  public UnaryOperator<Matrix> forward(double sampleRate, int channels) {
    return forward(sections(sampleRate), channels);
  }

  private static UnaryOperator<Matrix> forward(List<SecondOrderSections> all, int channels) {
    return inTurn(all.stream().map(sections -> sections.forward(channels)).toList());
  }

  private static UnaryOperator<Matrix> inTurn(List<UnaryOperator<Matrix>> filters) {
    return signal -> {
      Matrix filtered = signal;
      for (UnaryOperator<Matrix> filter : filters) {
        filtered = filter.apply(filtered);
      }
      return filtered;
    };
  }

  private List<SecondOrderSections> sections(double sampleRate) {
    List<SecondOrderSections> all = beforeBandPass(sampleRate);
    band.ifPresent(hertz -> all.add(SecondOrderSections.bandPass(hertz, order, sampleRate)));
    return all;
  }

  private List<SecondOrderSections> beforeBandPass(double sampleRate) {
    List<SecondOrderSections> all = new ArrayList<>();
    notches.forEach(hertz -> all.add(SecondOrderSections.notch(hertz, widthOf(hertz), sampleRate)));
    highPass.ifPresent(hertz -> all.add(SecondOrderSections.highPass(hertz, order, sampleRate)));
    lowPass.ifPresent(hertz -> all.add(SecondOrderSections.lowPass(hertz, order, sampleRate)));
    return all;
  }

  private double widthOf(double notch) {
    return notchWidth.orElse(notch / QUALITY);
  }

  private static Matrix extended(Butterworth pass, Matrix signal) {
    int pad = pass.padding();
    int rows = signal.rows();
    return rows > pad
        ? pass.filter(signal)
        : pass.filter(
                Matrix.of(
                    rows + 2 * pad,
                    signal.cols(),
                    (t, c) -> OddReflection.at(signal, c, 0, rows, t - pad)))
            .block(pad, pad + rows, 0, signal.cols());
  }

  /**
   * The finest detail of the frequency response, in hertz: the filters ring for some periods of it.
   */
  double finest() {
    List<Double> widths = new ArrayList<>(notches.stream().map(this::widthOf).toList());
    band.ifPresent(hertz -> widths.add(Math.min(hertz.from(), hertz.to() - hertz.from())));
    highPass.or(() -> lowPass).ifPresent(widths::add);
    return Collections.min(widths);
  }
}
