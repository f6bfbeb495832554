package discern.io.internal.cutting;

import discern.config.Interval;
import discern.config.Parameter;
import discern.config.Settings;
import discern.data.Covariates;
import discern.data.Layout;
import discern.data.Limits;
import discern.data.Origin;
import discern.data.internal.Acquisition;
import discern.io.Contents;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Event;
import discern.io.NaturalOrder;
import discern.io.internal.channels.ChannelChoice;
import discern.io.internal.channels.NonEegChannels;
import discern.io.internal.channels.RequestedChannels;
import discern.io.internal.events.LabelledEvent;
import discern.io.internal.events.Labelling;
import discern.io.internal.events.ReadLog;
import discern.io.internal.events.SlidingWindows;
import discern.io.internal.keys.ClassMap;
import discern.io.internal.keys.Covariate;
import discern.io.internal.keys.Rejection;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.signal.internal.FilterChain;
import discern.signal.internal.FilterReach;
import discern.signal.internal.Resampler;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Turns one file's contents into epochs. In order: channels, microvolts, filter, resampling and
 * cutting, reference, baseline, rejection.
 */
final class Preparation {
  private final DataFile file;
  private final Settings data;
  private final ReadLog log;
  private final ChannelChoice choice;
  private final Labelling labelling;
  private final EventRejection eventRejection;
  private final Optional<SlidingWindows> windows;
  private final double ownRate;
  private final EpochCutter cutter;
  private final List<Covariate> covariates;
  private final int[] channels;
  private final int[] reference;
  private final SampleRange epoch;
  private final Optional<SampleRange> baseline;

  /** Adds the epochs that it leaves out to the log. */
  Preparation(
      DataFile file, Settings data, Contents contents, RequestedChannels requested, ReadLog log) {
    this(file, data, contents, requested, log, Optional.empty());
  }

  /** With a {@code stream}, that has the samples, and {@code contents} only the channels. */
  Preparation(
      DataFile file,
      Settings data,
      Contents contents,
      RequestedChannels requested,
      ReadLog log,
      Optional<EpochCutter> stream) {
    this.file = file;
    this.data = data;
    this.log = log;
    this.choice = new ChannelChoice(file, data, contents.channels());
    this.labelling = new Labelling(file, data, contents, choice, log);
    this.eventRejection = new EventRejection(file, data, contents, labelling, log);
    this.covariates = Covariate.all(data);
    this.windows = SlidingWindows.of(data);
    List<String> names = data.get(DataKeys.REFERENCE).orElse(List.of());
    boolean average = names.equals(List.of("average"));
    int[] named = choice.find(DataKeys.REFERENCE, average ? List.of() : names);
    this.channels =
        NonEegChannels.without(
            choice.features(labelling.eventChannels()),
            contents,
            named,
            requested,
            data,
            log.caveats());
    this.reference = average ? channels : named;
    this.cutter =
        stream.orElseGet(
            () ->
                contents instanceof Contents.Continuous recording
                    ? new RecordingCutter(file, data, recording, labelling.marks(), log)
                    : new SegmentCutter(file, data, (Contents.Segmented) contents, channels));
    double rate = rateOf(channelsAndReference());
    this.ownRate =
        Arrays.stream(channels)
            .mapToDouble(c -> contents.channels().get(c).sampleRate())
            .max()
            .orElseThrow();
    requireStatedRate(ownRate);
    log.acquisitions()
        .add(
            new Acquisition(
                contents instanceof Contents.Continuous,
                ownRate,
                choice.areVoltages(channels),
                List.copyOf(file.history())));
    this.epoch =
        cutter.window(windows.isPresent() ? DataKeys.WINDOWS : DataKeys.EPOCH, seconds(), rate);
    this.baseline =
        data.get(DataKeys.BASELINE)
            .map(s -> cutter.window(DataKeys.BASELINE, Optional.of(s), rate));
  }

  private Optional<FilterChain> filters() {
    return data.get(DataKeys.FILTER).map(node -> FilterChain.read(node, data.catalogue()));
  }

  private Optional<Interval> seconds() {
    return windows.map(SlidingWindows::epoch).or(() -> data.get(DataKeys.EPOCH));
  }

  /** The rate at which these channels are cut. */
  private double rateOf(int[] read) {
    Optional<Double> wanted = data.get(DataKeys.RESAMPLE);
    if (wanted.isEmpty()) {
      return choice.sampleRate(read);
    }
    for (int channel : read) {
      double own = choice.sampleRate(new int[] {channel});
      if (own == 0) {
        throw data.refuse(
            DataKeys.RESAMPLE, "resample needs a sample rate, which " + file + " does not have.");
      }
      if (Math.max(own / wanted.get(), wanted.get() / own) > Resampler.STEEPEST) {
        throw data.refuse(
            DataKeys.RESAMPLE,
            "%s has %s Hz, and a rate can change by a factor of %d at most."
                .formatted(file, Interval.plain(own), Resampler.STEEPEST));
      }
    }
    return wanted.get();
  }

  /** The number of events or epochs that need a label. */
  int chosen() {
    return labelling.chosen();
  }

  private void requireStatedRate(double rate) {
    double stated = DataKeys.sampleRate(data).orElse(rate);
    if (rate > 0 && Math.abs(stated - rate) > 1e-4 * rate) {
      throw data.refuse(
          DataKeys.SAMPLE_RATE,
          "%s has a sample rate of %s Hz, not %s. Leave the key out; data.resample changes the rate."
              .formatted(file, Interval.plain(rate), Interval.plain(stated)));
    }
  }

  private int[] channelsAndReference() {
    return IntStream.concat(Arrays.stream(channels), Arrays.stream(reference)).distinct().toArray();
  }

  /** The epochs of the trials that a function chooses among the run's events. */
  RunEpochs cut(RunOrigins origins, Function<Labelling, List<LabelledEvent>> trialsOf) {
    if (epoch.length() * channels.length > Limits.FEATURES) {
      throw file.refuse(
          "%d channels × %d samples are more than the limit of %d features."
              .formatted(channels.length, epoch.length(), Limits.FEATURES));
    }
    List<LabelledEvent> labelled = trialsOf.apply(labelling);
    List<LabelledEvent> trials = screened(labelled);
    Matrix rows = signal(trials);
    Matrix values = Matrix.zeros(trials.size(), 0);
    for (Covariate covariate : covariates) {
      values = values.beside(Matrix.of(trials.size(), 1, values(covariate, trials)));
    }
    int[] kept = acceptable(trials, rows, values);
    List<LabelledEvent> keptTrials = Arrays.stream(kept).mapToObj(trials::get).toList();
    int reach =
        cutter instanceof RecordingCutter
            ? new FilterReach(filters(), ownRate, epoch.sampleRate()).samples()
            : 0;
    List<Origin> keptOrigins = origins.of(keptTrials, cutter, used(), reach);
    if (cutter instanceof SegmentCutter) {
      GroupFieldCheck.warnOfUngrouped(file, data, keptTrials, keptOrigins);
    }
    return new RunEpochs(
        file,
        kept.length == trials.size() ? rows : rows.selectRows(kept),
        new Layout(choice.names(channels), (int) epoch.length(), epoch.sampleRate(), epoch.start()),
        keptTrials.stream().map(LabelledEvent::className).toList(),
        new Covariates(covariates.stream().map(Covariate::name).toList(), values.selectRows(kept)),
        keptOrigins,
        cutter instanceof SegmentCutter
            ? origins.amongSegments(labelling.events(), keptTrials, cutter, ownRate)
            : origins.amongEvents(labelled, keptTrials),
        cutter.prints(keptTrials, channels),
        origins.flashes(
            Stream.concat(labelled.stream(), labelling.unlabelled().stream()).toList(),
            keptTrials,
            cutter instanceof RecordingCutter));
  }

  private List<LabelledEvent> screened(List<LabelledEvent> labelled) {
    List<LabelledEvent> trials = labelled;
    if (cutter instanceof RecordingCutter recording) {
      trials =
          windows
              .map(
                  w ->
                      w.cut(
                          labelled,
                          event -> recording.place(event, epoch.sampleRate()),
                          recording.length(epoch.sampleRate()),
                          epoch.sampleRate(),
                          file,
                          log))
              .orElse(labelled);
      if (windows.isPresent()) {
        trials = eventRejection.uncontested(trials, labelled, windows.get().seconds(), ownRate);
      }
      trials = eventRejection.once(reachable(trials), ownRate);
    } else {
      trials = reachable(trials);
    }
    for (Parameter<Optional<String>> key :
        List.of(DataKeys.SUBJECT, DataKeys.SESSION, DataKeys.GROUP)) {
      trials = eventRejection.having(key, trials);
    }
    return eventRejection.unrejected(trials, epoch);
  }

  /** The epoch with its baseline, which may lie outside it. */
  private SampleRange extent() {
    return baseline.map(epoch::and).orElse(epoch);
  }

  /** The stretches of signal that an epoch and its covariates are made of. */
  List<SampleRange> needed() {
    return Stream.concat(Stream.of(extent()), Covariate.measured(covariates).map(this::windowOf))
        .toList();
  }

  /** The filter of the epochs, if any, and those of their covariates. */
  List<Optional<FilterChain>> allFilters() {
    return Stream.concat(Stream.of(filters()), Covariate.measured(covariates).map(this::filtersOf))
        .toList();
  }

  /** A covariate's own band runs forward only if the study's filter does. */
  private Optional<FilterChain> filtersOf(Covariate.Measured covariate) {
    return covariate
        .band()
        .map(band -> FilterChain.of(band, filters().map(FilterChain::causal).orElse(false)))
        .or(this::filters);
  }

  private List<LabelledEvent> reachable(List<LabelledEvent> trials) {
    List<SampleRange> needed = needed();
    return eventRejection.without(
        trials,
        trial ->
            needed.stream().flatMap(window -> cutter.obstacle(trial, window).stream()).findFirst());
  }

  private Matrix signal(List<LabelledEvent> trials) {
    int[] read = channelsAndReference();
    SampleRange extent = extent();
    Matrix rows = microvolts(trials, read, extent, DataKeys.FILTER, filters());
    if (reference.length == 0 && baseline.isEmpty()) {
      return rows;
    }
    List<Integer> order = Arrays.stream(read).boxed().toList();
    int[] referenceColumns = Arrays.stream(reference).map(order::indexOf).toArray();
    int[] features = new int[(int) epoch.length() * channels.length];
    int skipped = (int) (epoch.first() - extent.first());
    Arrays.setAll(
        features, j -> (skipped + j / channels.length) * read.length + j % channels.length);
    for (int i = 0; i < rows.rows(); i++) {
      Matrix one = Matrix.of((int) extent.length(), read.length, rows.row(i));
      MeanRemoval.subtractReference(one, referenceColumns);
      baseline.ifPresent(
          b ->
              MeanRemoval.subtractBaseline(
                  one, (int) (b.first() - extent.first()), (int) b.length()));
      rows.setRow(i, one.data());
    }
    return features.length == rows.cols() ? rows : rows.selectColumns(features);
  }

  private Matrix microvolts(
      List<LabelledEvent> trials,
      int[] read,
      SampleRange window,
      Parameter<?> key,
      Optional<FilterChain> filters) {
    file.requireRoom(Math.max(1, trials.size()), window.length() * read.length);
    Matrix rows =
        cutter.cut(
            trials, read, window, filters.map(chain -> new StudyFilters(chain, key, data, file)));
    double[] scales = choice.scales(read);
    double[] values = rows.data();
    for (int at = 0; at < values.length; at += scales.length) {
      for (int c = 0; c < scales.length; c++) {
        values[at + c] *= scales[c];
      }
    }
    return rows;
  }

  /**
   * A covariate with a band of its own keeps its rate, since resampling could take that band away.
   */
  private SampleRange windowOf(Covariate.Measured covariate) {
    int[] read = choice.find(DataKeys.COVARIATES, covariate.channels());
    return cutter.window(
        DataKeys.COVARIATES,
        covariate.seconds().or(this::seconds),
        covariate.band().isPresent() ? choice.sampleRate(read) : rateOf(read));
  }

  private double[] values(Covariate covariate, List<LabelledEvent> trials) {
    double[] values = new double[trials.size()];
    if (covariate instanceof Covariate.Measured measured) {
      int[] read = choice.find(DataKeys.COVARIATES, measured.channels());
      Matrix rows =
          microvolts(trials, read, windowOf(measured), DataKeys.COVARIATES, filtersOf(measured));
      Arrays.setAll(values, i -> measured.statistic().of(rows.row(i), read.length));
    } else if (covariate instanceof Covariate.Latency latency) {
      Arrays.setAll(values, i -> labelling.latency(trials.get(i), latency.events()));
    } else {
      Arrays.setAll(values, i -> number(trials.get(i).event().field(covariate.name()).orElse("")));
    }
    for (int i = 0; i < values.length; i++) {
      if (!Double.isFinite(values[i]) && !DataKeys.dropsMissing(data)) {
        Event event = trials.get(i).event();
        String written = DataFile.excerpt(event.field(covariate.name()).orElse(""));
        throw file.refuse(
            "%s has %s for the covariate '%s'.%s"
                .formatted(
                    event.place(),
                    written.isEmpty() ? "no value" : "'" + written + "', not a number,",
                    covariate.name(),
                    DataKeys.OFFER_TO_DROP));
      }
    }
    return values;
  }

  private static double number(String field) {
    return switch (ClassMap.plain(field)) {
      case "true" -> 1;
      case "false" -> 0;
      default -> NaturalOrder.isNumber(field) ? Double.parseDouble(field) : Double.NaN;
    };
  }

  /** The rows that are complete and within the limits on amplitude. */
  private int[] acceptable(List<LabelledEvent> trials, Matrix rows, Matrix values) {
    Optional<Rejection> rejection = Rejection.of(data);
    IntStream.Builder kept = IntStream.builder();
    for (int i : Vectors.range(0, rows.rows())) {
      double[] row = rows.row(i);
      Optional<String> reason =
          Matrix.of(1, row.length, row).isFinite()
              ? rejection.flatMap(limits -> limits.reason(row, channels.length))
              : Optional.of("a value is missing or not a number");
      IntStream.range(0, values.cols())
          .filter(j -> !Double.isFinite(values.get(i, j)))
          .mapToObj(j -> "the covariate '" + covariates.get(j).name() + "' is missing")
          .findFirst()
          .or(() -> reason)
          .ifPresentOrElse(why -> log.drop(trials.get(i).event(), why), () -> kept.add(i));
    }
    return kept.build().toArray();
  }

  /** Every sample that goes into an epoch: those of its baseline and covariates too. */
  private SampleRange used() {
    SampleRange used = extent();
    for (Covariate covariate : covariates) {
      if (covariate instanceof Covariate.Measured measured && measured.seconds().isPresent()) {
        used = used.and(SampleRange.of(measured.seconds().get(), epoch.sampleRate()));
      }
    }
    return used;
  }
}
