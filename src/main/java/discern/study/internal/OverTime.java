package discern.study.internal;

import discern.config.Catalogue;
import discern.config.Declaration;
import discern.config.Interval;
import discern.config.Node;
import discern.config.Parameter;
import discern.config.Place;
import discern.config.Settings;
import discern.config.Type;
import discern.data.Layout;
import discern.data.Limits;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The key {@code over-time}, which is short for a grid axis of windows and a {@code crop} in every
 * pipeline. Times are added as decimals, so they are those that a user would have typed.
 */
public final class OverTime {
  /** The grid axis, whose values are the middles of the windows. */
  public static final String AXIS = "time";

  public static final Parameter<Optional<Node>> KEY =
      Parameter.optional(
          "over-time",
          Type.node("a width in seconds, or a block with 'width', 'step' and 'span'"),
          "Runs the study on each window of the epoch in turn.");

  private static final Parameter<Double> WIDTH =
      Parameter.required("width", Type.positive(), "The seconds of each window.");
  private static final Parameter<Optional<Double>> STEP =
      Parameter.optional(
          "step", Type.positive(), "The seconds from one window to the next. Default: the width.");
  private static final Parameter<Optional<Interval>> SPAN =
      Parameter.optional(
          "span",
          Type.interval(),
          "The seconds from the event that the windows lie in. Default: the epoch, for which the driver reads the first subject.");

  public static final Declaration DECLARATION =
      Declaration.of(
          KEY.name(),
          "Crops the epochs to each window: first in every pipeline, or where one has a bare `crop`."
              + " The windows' middles are the grid axis `time`, which `grid` may list in place of"
              + " `step` and `span`.",
          WIDTH,
          STEP,
          SPAN);

  private static final String GRID = "grid";
  private static final String PIPELINES = "pipelines";
  private static final String CROP = "crop";

  /** A program that writes 3 × 0.1 as 0.30000000000000004 means 0.3. */
  private static final MathContext DIGITS = new MathContext(12);

  private static final double ROUNDING = 1e-6;
  private static final BigDecimal HALF = new BigDecimal("0.5");

  private OverTime() {}

  /** Whether a study has this key. */
  public static boolean isIn(Node.Mapping study) {
    return study.get(KEY.name()).isPresent();
  }

  /** Whether the windows of a study cannot be listed before its epochs are known. */
  public static boolean lacksSpan(Node.Mapping study) {
    return isIn(study) && listedTimes(study).isEmpty() && block(study).get(SPAN.name()).isEmpty();
  }

  /** A study with the span that some epochs have in common. */
  public static Node.Mapping withSpan(Node.Mapping study, List<Layout> epochs) {
    Place place = block(study).place();
    epochs.forEach(layout -> requireTime(layout, place));
    double from = Double.NEGATIVE_INFINITY;
    double to = Double.POSITIVE_INFINITY;
    for (Layout layout : epochs) {
      from = Math.max(from, shortest(layout.seconds().from(), layout.sampleRate()));
      to = Math.min(to, shortest(layout.seconds().to(), layout.sampleRate()));
    }
    if (from >= to) {
      throw place.refuse("over-time needs a stretch of time that all the study's epochs have.");
    }
    Node span = numbers(List.of(decimal(from), decimal(to)), place);
    return study.with(KEY.name(), block(study).with(SPAN.name(), span));
  }

  /** A sample's time in few digits: at 256 Hz, the one at −0.19921875 s is that of −0.2 s. */
  private static double shortest(double seconds, double sampleRate) {
    BigDecimal exact = BigDecimal.valueOf(seconds).setScale(9, RoundingMode.HALF_EVEN);
    int decimals = exact.stripTrailingZeros().scale() <= 3 ? 3 : 0;
    while (Math.abs(exact.setScale(decimals, RoundingMode.HALF_EVEN).doubleValue() - seconds)
            * sampleRate
        >= 0.5 - ROUNDING) {
      decimals++;
    }
    return exact.setScale(decimals, RoundingMode.HALF_EVEN).doubleValue();
  }

  /** A study that has one window, around the given value. */
  public static Node.Mapping at(Node.Mapping study, Node time) {
    return study
        .with(KEY.name(), block(study).without(STEP.name()).without(SPAN.name()))
        .with(GRID, grid(study).with(AXIS, time));
  }

  /** The grid of a study that has this key, with the axis of its windows. */
  public static Node.Mapping gridOf(Node.Mapping study, Catalogue catalogue) {
    Node.Mapping block = block(study);
    Optional<Node> listed = listedTimes(study);
    if (listed.isEmpty()) {
      List<BigDecimal> times = times(Settings.read(DECLARATION, block, catalogue));
      return grid(study).with(AXIS, numbers(times, block.place()));
    }
    if (block.get(STEP.name()).isPresent() || block.get(SPAN.name()).isPresent()) {
      throw listed
          .get()
          .place()
          .refuse(
              "over-time makes the grid axis 'time' from its 'step' and 'span'. Rename this axis, or remove those keys.");
    }
    return grid(study);
  }

  private static List<BigDecimal> times(Settings settings) {
    BigDecimal width = decimal(settings.get(WIDTH));
    BigDecimal step = settings.get(STEP).map(OverTime::decimal).orElse(width);
    Interval span = settings.get(SPAN).orElseThrow();
    BigDecimal room = decimal(span.to()).subtract(decimal(span.from())).subtract(width);
    double count = Math.floor(room.doubleValue() / step.doubleValue() + ROUNDING) + 1;
    if (count < 1) {
      throw settings.refuse(
          WIDTH,
          "a window of %s s does not fit into %s s. The width is in seconds."
              .formatted(Interval.plain(settings.get(WIDTH)), span));
    }
    if (count > Limits.CELLS) {
      throw settings.refuse(
          STEP, "over-time gives more than " + Limits.CELLS + " windows. Take a longer step.");
    }
    BigDecimal first = decimal(span.from()).add(width.multiply(HALF));
    return IntStream.range(0, (int) count)
        .mapToObj(i -> first.add(step.multiply(BigDecimal.valueOf(i))))
        .toList();
  }

  /** One cell's keys, with each pipeline cropped to the window around a time. */
  public static Node.Mapping cropped(Node.Mapping cell, Node time, Catalogue catalogue) {
    Settings settings = Settings.read(DECLARATION, block(cell), catalogue);
    BigDecimal middle = BigDecimal.valueOf(Type.number().read(AXIS, time));
    BigDecimal half = decimal(settings.get(WIDTH)).multiply(HALF);
    Place place = settings.place();
    Node seconds = numbers(List.of(middle.subtract(half), middle.add(half)), place);
    Node crop = new Node.Mapping(List.of(new Node.Entry(CROP, place, seconds)), place);
    if (!(cell.get(PIPELINES).orElse(null) instanceof Node.Mapping written)) {
      return cell;
    }
    Node.Mapping pipelines = written;
    for (Node.Entry entry : written.entries()) {
      pipelines = pipelines.with(entry.key(), withCrop(entry.value(), crop));
    }
    return cell.with(PIPELINES, pipelines);
  }

  private static Node withCrop(Node pipeline, Node crop) {
    if (pipeline instanceof Node.Mapping choice
        && choice.get("cv").orElse(null) instanceof Node.Sequence candidates) {
      List<Node> each = candidates.items().stream().map(own -> withCrop(own, crop)).toList();
      return choice.with("cv", new Node.Sequence(each, candidates.place()));
    }
    List<Node> steps =
        new ArrayList<>(pipeline instanceof Node.Sequence list ? list.items() : List.of(pipeline));
    if (steps.isEmpty() || pipeline.isNull()) {
      return pipeline;
    }
    int bare = steps.stream().map(Node::text).toList().indexOf(CROP);
    if (bare < 0) {
      steps.add(0, crop);
    } else {
      steps.set(bare, crop);
    }
    return new Node.Sequence(List.copyOf(steps), pipeline.place());
  }

  /** The seconds of each window, in a cell that has this key. */
  public static double width(Settings cell) {
    return Settings.read(DECLARATION, cell.get(KEY).orElseThrow(), cell.catalogue()).get(WIDTH);
  }

  /** Refuses windows that do not suit these epochs, if a cell with these settings has any. */
  public static void require(Settings cell, Layout epochs) {
    Optional<Node> written = cell.get(KEY);
    if (written.isEmpty()) {
      return;
    }
    Settings settings = Settings.read(DECLARATION, written.get(), cell.catalogue());
    requireTime(epochs, settings.place());
    requireSample(settings, WIDTH, settings.get(WIDTH), epochs);
    settings.get(STEP).ifPresent(step -> requireSample(settings, STEP, step, epochs));
    Optional<Interval> outside = settings.get(SPAN).filter(span -> epochs.crop(span).isEmpty());
    if (outside.isPresent()) {
      throw settings.refuse(
          SPAN,
          "the span %s s must lie within the epoch, %s s."
              .formatted(outside.get(), epochs.seconds()));
    }
  }

  private static void requireTime(Layout epochs, Place place) {
    if (!epochs.isTimed()) {
      throw place.refuse(
          "over-time needs signals in time, but the data have no sample rate. Give data.sample-rate.");
    }
  }

  private static void requireSample(
      Settings settings, Parameter<?> key, double seconds, Layout epochs) {
    if (seconds * epochs.sampleRate() < 1 - ROUNDING) {
      BigDecimal sample =
          decimal(1 / epochs.sampleRate()).round(new MathContext(9, RoundingMode.UP));
      throw settings.refuse(
          key,
          "a %s of %s s is shorter than one sample, which is %s s at %s Hz."
              .formatted(
                  key.name(),
                  Interval.plain(seconds),
                  Interval.plain(sample.doubleValue()),
                  Interval.plain(epochs.sampleRate())));
    }
  }

  /** The key's value, where a bare number stands for the width. */
  private static Node.Mapping block(Node.Mapping study) {
    Node written = study.get(KEY.name()).orElseThrow();
    return written instanceof Node.Mapping block
        ? block
        : new Node.Mapping(List.of(), written.place()).with(WIDTH.name(), written);
  }

  private static Node.Mapping grid(Node.Mapping study) {
    return study
        .get(GRID)
        .map(grid -> Type.mapping("{name: [values]}").read(GRID, grid))
        .orElse(new Node.Mapping(List.of(), block(study).place()));
  }

  private static Optional<Node> listedTimes(Node.Mapping study) {
    return grid(study).get(AXIS);
  }

  private static BigDecimal decimal(double value) {
    return BigDecimal.valueOf(value).round(DIGITS);
  }

  /** Each has a decimal point, so that the axis has real numbers even if all are whole. */
  private static Node numbers(List<BigDecimal> values, Place place) {
    return new Node.Sequence(
        values.stream()
            .map(BigDecimal::stripTrailingZeros)
            .map(value -> value.setScale(Math.max(1, value.scale()), RoundingMode.UNNECESSARY))
            .<Node>map(value -> new Node.Scalar(value.toPlainString(), Node.Kind.REAL, place))
            .toList(),
        place);
  }
}
