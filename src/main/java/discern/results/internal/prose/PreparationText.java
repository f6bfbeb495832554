package discern.results.internal.prose;

import discern.config.Interval;
import discern.config.Node;
import discern.config.Settings;
import discern.data.Layout;
import discern.data.internal.Acquisition;
import discern.io.DataKeys;
import discern.io.internal.events.SlidingWindows;
import discern.io.internal.keys.Covariate;
import discern.io.internal.keys.Rejection;
import discern.results.internal.Groups;
import discern.signal.internal.FilterChain;
import discern.study.Cell;
import discern.study.StudyKeys;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * What a Methods section says of the way from files to epochs, in the order in which it is done. A
 * step that was not taken is named too, since a reader could not tell that from an omission.
 */
record PreparationText(List<Cell> cells, List<Acquisition> files, List<Layout> layouts) {
  String text() {
    List<Node.Mapping> blocks =
        Groups.by(
                cells.stream().map(cell -> cell.settings().get(StudyKeys.DATA)).toList(),
                Node::text)
            .stream()
            .map(same -> same.get(0))
            .toList();
    List<String> training = sentences(blocks);
    List<String> testing =
        new ArrayList<>(sentences(blocks.stream().map(PreparationText::ofTestSet).toList()));
    testing.removeAll(training);
    return Words.sentences(
        history(),
        Words.sentences(training.stream().map(Words::capitalized).toArray(String[]::new)),
        Words.sentences(
            testing.stream()
                .filter(text -> !text.isEmpty())
                .map(text -> "In the separate test set, " + text)
                .toArray(String[]::new)));
  }

  private static Node.Mapping ofTestSet(Node.Mapping block) {
    Node.Mapping merged = block;
    if (block.get(DataKeys.TEST.name()).orElse(null) instanceof Node.Mapping test) {
      for (Node.Entry entry : test.entries()) {
        merged = merged.with(entry.key(), entry.value());
      }
    }
    return merged;
  }

  private boolean isTable() {
    return layouts.stream().allMatch(layout -> layout.length() == 1 && !layout.isTimed());
  }

  private String history() {
    if (isTable()) {
      return "How the features were computed is not described here.";
    }
    List<String> histories =
        files.stream().map(file -> Words.all(file.history().stream())).distinct().toList();
    String recorded = Words.either(histories.stream().filter(text -> !text.isEmpty()));
    return recorded.isEmpty()
        ? "Any filtering, referencing or cleaning before the data were supplied is not described here."
        : "%s metadata record %s; any other earlier processing is not described here."
            .formatted(histories.contains("") ? "For some of the data, the" : "The", recorded);
  }

  /** Each starts in lower case. */
  private List<String> sentences(List<Node.Mapping> blocks) {
    List<Settings> variants =
        blocks.stream()
            .map(
                block ->
                    Settings.read(DataKeys.DECLARATION, block, cells.get(0).settings().catalogue()))
            .toList();
    Function<Function<Settings, String>, String> either =
        clause -> Words.eitherClause(variants.stream().map(clause));
    String covariates = either.apply(PreparationText::covariates);
    List<String> sentences = new ArrayList<>();
    if (!isTable()) {
      sentences.add(
          "before the pipelines, %s %s, and %s."
              .formatted(
                  files.stream().allMatch(Acquisition::continuous)
                      ? "the continuous signals were"
                      : "the supplied epochs were",
                  either.apply(PreparationText::filter),
                  either.apply(this::resampling)));
      sentences.add(
          either.apply(this::epoch)
              + ". An epoch had "
              + Words.range(layouts.stream().mapToInt(Layout::length))
              + " samples.");
    }
    if (!isTable() || variants.stream().anyMatch(data -> data.has(DataKeys.REFERENCE))) {
      sentences.add(
          "%s, and %s."
              .formatted(
                  either.apply(PreparationText::reference),
                  either.apply(PreparationText::baseline)));
    }
    if (!isTable() || variants.stream().anyMatch(data -> data.has(Rejection.REJECT))) {
      sentences.add(either.apply(this::rejection) + ".");
    }
    if (variants.stream().anyMatch(data -> !Covariate.all(data).isEmpty())) {
      sentences.add("as covariates, each trial had " + covariates + ".");
    }
    return sentences;
  }

  private static String filter(Settings data) {
    FilterChain chain =
        data.get(DataKeys.FILTER)
            .map(node -> FilterChain.read(node, data.catalogue()))
            .orElse(null);
    if (chain == null) {
      return "not filtered further";
    }
    String direction = chain.causal() ? "forward only" : "forward and backward";
    Optional<String> notch =
        Optional.of(chain.notches())
            .filter(all -> !all.isEmpty())
            .map(
                all ->
                    "notch filtered at %s Hz (%s, %s)"
                        .formatted(
                            Words.all(all.stream().map(NodeWords::number)),
                            chain
                                .notchWidth()
                                .map(width -> NodeWords.number(width) + " Hz wide")
                                .orElse("quality factor 30"),
                            direction));
    Optional<String> pass =
        chain
            .band()
            .map(band -> "band-pass filtered at " + range(band))
            .or(
                () ->
                    chain.highPass().map(edge -> "high-pass filtered at " + NodeWords.number(edge)))
            .or(() -> chain.lowPass().map(edge -> "low-pass filtered at " + NodeWords.number(edge)))
            .map(
                text ->
                    "%s Hz (Butterworth, order %s, %s)".formatted(text, chain.order(), direction));
    return Words.all(Stream.concat(notch.stream(), pass.stream()));
  }

  private String resampling(Settings data) {
    return data.get(DataKeys.RESAMPLE)
        .filter(rate -> files.stream().anyMatch(file -> file.sampleRate() != rate))
        .map(
            rate ->
                "were resampled to " + NodeWords.number(rate) + " Hz with an anti-aliasing filter")
        .orElse("kept their sampling rate");
  }

  private String epoch(Settings data) {
    Optional<SlidingWindows> windows = SlidingWindows.of(data);
    if (windows.isPresent()) {
      return "each labelled stretch was cut into windows of %s s, one every %s s; its windows stayed together in every split, and each counts as a trial below"
          .formatted(
              NodeWords.number(windows.get().seconds()), NodeWords.number(windows.get().step()));
    }
    Optional<Interval> seconds = data.get(DataKeys.EPOCH);
    if (seconds.isPresent()) {
      return (files.stream().allMatch(Acquisition::continuous)
              ? "epochs were cut from %s to %s s relative to each event"
              : "epochs were cropped to the time from %s to %s s")
          .formatted(NodeWords.number(seconds.get().from()), NodeWords.number(seconds.get().to()));
    }
    String spans =
        Words.either(layouts.stream().filter(Layout::isTimed).map(PreparationText::span));
    return "epochs were used whole" + (spans.isEmpty() ? "" : " (" + spans + ")");
  }

  /** A start of 0 is also what an array gets that says nothing of its event. */
  private static String span(Layout layout) {
    return layout.start() == 0
        ? NodeWords.number(layout.seconds().to()) + " s long"
        : "samples from %s to %s s relative to the event"
            .formatted(
                NodeWords.number(layout.start()),
                NodeWords.number(layout.seconds().to() - 1 / layout.sampleRate()));
  }

  private static String reference(Settings data) {
    List<String> names = data.get(DataKeys.REFERENCE).orElse(List.of());
    if (names.isEmpty()) {
      return "the reference was left unchanged";
    }
    return "the signals were re-referenced to "
        + (names.equals(List.of("average"))
            ? "the average of the channels used"
            : (names.size() > 1 ? "the mean of the channels " : "the channel ")
                + Words.all(names.stream()));
  }

  private static String baseline(Settings data) {
    return data.get(DataKeys.BASELINE)
        .map(
            seconds ->
                "each channel's mean from %s to %s s was subtracted as a baseline"
                    .formatted(NodeWords.number(seconds.from()), NodeWords.number(seconds.to())))
        .orElse("no further baseline correction was applied");
  }

  private String rejection(Settings data) {
    Rejection limits = Rejection.of(data).orElse(null);
    if (limits == null) {
      return "no criterion for rejecting artefacts was set";
    }
    String unit =
        files.stream().allMatch(Acquisition::microvolts) ? " µV" : " (in the data's own unit)";
    List<String> causes = new ArrayList<>();
    if (Double.isFinite(limits.peakToPeak())) {
      causes.add(
          "a channel's peak-to-peak amplitude exceeded "
              + NodeWords.number(limits.peakToPeak())
              + unit);
    }
    if (Double.isFinite(limits.absolute())) {
      causes.add("a channel exceeded ±" + NodeWords.number(limits.absolute()) + unit);
    }
    if (limits.flat() > 0) {
      causes.add(
          "a channel's peak-to-peak amplitude was below " + NodeWords.number(limits.flat()) + unit);
    }
    if (!limits.events().isEmpty()) {
      causes.add(
          "they overlapped the event "
              + Words.either(limits.events().stream())
              + limits.seconds().map(seconds -> " within " + range(seconds) + " s").orElse(""));
    }
    limits.flag().ifPresent(flag -> causes.add("they were flagged in “" + flag + "”"));
    return "epochs were rejected if " + Words.either(causes.stream());
  }

  private static String covariates(Settings data) {
    List<Covariate> all = Covariate.all(data);
    return all.isEmpty() ? "none" : Words.all(all.stream().map(PreparationText::covariate));
  }

  private static String covariate(Covariate covariate) {
    if (covariate instanceof Covariate.Measured own) {
      return "the %s of %s%s%s"
          .formatted(
              switch (own.statistic()) {
                case POWER -> "power";
                case LOG_POWER -> "log power";
                case MEAN -> "mean amplitude";
              },
              Words.all(own.channels().stream()),
              own.band().map(band -> " at " + range(band.hertz()) + " Hz").orElse(""),
              own.seconds().map(seconds -> " over " + range(seconds) + " s").orElse(""));
    }
    return covariate instanceof Covariate.Latency own
        ? "the latency of the event " + Words.either(own.events().stream())
        : "its value of “" + covariate.name() + "”";
  }

  private static String range(Interval interval) {
    return NodeWords.range(interval.from(), interval.to());
  }
}
