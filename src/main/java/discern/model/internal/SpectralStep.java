package discern.model.internal;

import discern.config.Interval;
import discern.data.Layout;
import discern.model.FixedStep;
import discern.model.Transform;
import discern.signal.FrequencyBand;
import java.util.List;
import java.util.function.Function;

/**
 * A step that filters signals into bands or measures their power there, and can name those bands.
 *
 * @param bands their names in order, for the layout of the step's input
 */
public record SpectralStep(FixedStep step, Function<Layout, List<String>> bands)
    implements FixedStep {
  /** A step whose bands are the same for any input. */
  public static SpectralStep of(List<FrequencyBand> bands, FixedStep step) {
    return new SpectralStep(step, layout -> bands.stream().map(SpectralStep::name).toList());
  }

  /** A step that filters into these pass bands. */
  public static SpectralStep passing(List<Interval> bands, FixedStep step) {
    return new SpectralStep(step, layout -> bands.stream().map(SpectralStep::name).toList());
  }

  /** As in "8-12 Hz". */
  public static String name(Interval hertz) {
    return Interval.plain(hertz.from()) + "-" + Interval.plain(hertz.to()) + " Hz";
  }

  /** As in "10.25 Hz". */
  public static String name(double hertz) {
    return Interval.plain(Math.rint(1e4 * hertz) / 1e4) + " Hz";
  }

  /** The user's name for a band, or else its edges. */
  private static String name(FrequencyBand band) {
    String edges = name(new Interval(band.low(), band.high()));
    return edges.equals(band.name() + " Hz") ? edges : band.name();
  }

  @Override
  public Transform forLayout(Layout layout) {
    return step.forLayout(layout);
  }
}
