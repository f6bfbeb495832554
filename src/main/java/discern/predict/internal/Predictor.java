package discern.predict.internal;

import discern.config.InputException;
import discern.config.Node;
import discern.config.Place;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.internal.InputTrial;
import discern.io.Contents;
import discern.io.Location;
import discern.io.Storage;
import discern.io.internal.ReadWarning;
import discern.io.internal.cutting.NewEpochs;
import discern.io.internal.cutting.RunEpochs;
import discern.io.internal.speller.Flash;
import discern.io.internal.speller.SelectionFinder;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.study.StudyFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Scores new files with a model. Several files are one test set, in the order given. */
public final class Predictor {
  private final FittedModel model;
  private final ModelDescription about;
  private final NewEpochs reader;
  private final List<RunEpochs> runs = new ArrayList<>();
  private final List<InputTrial> trials = new ArrayList<>();
  private final Map<String, Integer> dropped = new TreeMap<>();
  private final List<String> notes = new ArrayList<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private int trialsGiven;

  /**
   * Nothing is read yet.
   *
   * @param events those to score; none for the study's own
   * @param every the seconds by which a window slides, in place of any events
   * @param assignments {@code KEY=VALUE} for each key of the data block that the new files need
   *     otherwise
   */
  public Predictor(
      FittedModel model, List<String> events, Optional<Double> every, List<String> assignments) {
    if (every.isPresent() && !events.isEmpty()) {
      throw new InputException(
          "--every slides a window in place of events, so leave out --events.");
    }
    this.model = model;
    this.about = model.description();
    Node.Mapping block = model.block();
    for (String assignment : assignments) {
      block = changed(block, assignment);
    }
    this.reader =
        new NewEpochs(
            block, model.catalogue(), about.epoch(), events.stream().distinct().toList(), every);
    warnings.addAll(model.warnings());
  }

  private static Node.Mapping changed(Node.Mapping block, String assignment) {
    String own = assignment.strip().replaceFirst("^data\\.", "");
    String key = own.split("[.=]", 2)[0].strip();
    if (NewEpochs.PREPARING.contains(key) || List.of("files", "subject", "test").contains(key)) {
      throw new Place("--set " + assignment, 0)
          .refuse("'" + key + "' is part of the model. Change it in the study, and fit again.");
    }
    return new StudyFile(block, Storage.fromEnvironment().local(".")).set(own).root();
  }

  /** Adds a file, which the rows and messages call {@code name}. */
  public Predictor add(Location file, String name) {
    return add(reader.read(file, name), name);
  }

  /** Adds a recording or epochs in memory, whose events have their labels as names. */
  public Predictor add(Contents contents, String name) {
    return add(reader.read(contents, name), name);
  }

  private Predictor add(NewEpochs.Read read, String name) {
    for (RunEpochs run : read.runs()) {
      runs.add(run);
      run.inputs()
          .forEach(
              input ->
                  trials.add(new InputTrial(trialsGiven + input.index(), name, input.onset())));
    }
    trialsGiven += read.log().trials("");
    read.log().dropped("").forEach((why, count) -> dropped.merge(why, count, Integer::sum));
    read.unlabelled()
        .ifPresent(
            why ->
                notes.add(
                    name + " was read without labels (" + why.replaceFirst("\\.$", "") + ")."));
    read.log().caveats().stream()
        .filter(caveat -> !caveat.code().equals(ReadWarning.UNGROUPED_ROWS.code()))
        .forEach(caveat -> warnings.add(caveat.message() + " [" + caveat.code() + "]"));
    warnOfInput(read, name);
    about
        .amplitudes()
        .compare(epochs(read.runs()))
        .ifPresent(what -> warnings.add(name + ": " + what));
    return this;
  }

  private void warnOfInput(NewEpochs.Read read, String name) {
    Collection<String> trained = about.provenance().dataHashes().values();
    Map<String, String> hashes = read.log().hashes();
    if (trained.contains(hashes.getOrDefault(name, ""))) {
      warnings.add(
          name + ": the model was fitted on trials of this file, which it scores too well.");
    } else {
      for (String key : List.of("label-file", "events-file")) {
        reader
            .block()
            .get(key)
            .map(Node::text)
            .filter(path -> !path.contains("{"))
            .filter(
                path ->
                    hashes.entrySet().stream()
                        .anyMatch(
                            own -> own.getKey().endsWith(path) && trained.contains(own.getValue())))
            .ifPresent(
                path ->
                    warnings.add(
                        "%s: it was read with %s, the %s of the training data. If it has one of its own, name that with --set %s=NAME."
                            .formatted(name, path, key, key)));
      }
    }
    if (about.input().continuous()
        && !read.continuous()
        && (reader.block().get("filter").isPresent()
            || reader.block().get("resample").isPresent())) {
      warnings.add(
          name
              + ": the model's filter or resampling ran over whole recordings, and here over each epoch alone, which gives other scores. Score the recording if you have it.");
    }
    List<String> recorded = about.input().recorded();
    if (recorded.equals(Layout.numbered(recorded.size()))
        && read.channels().size() != recorded.size()
        && read.channels().size() != about.input().channels().size()) {
      warnings.add(
          "%s: it has %d channels, and the training data had %d. They have no names, so they were matched by position."
              .formatted(name, read.channels().size(), recorded.size()));
    }
  }

  private Epochs epochs(List<RunEpochs> some) {
    return FittedModel.epochs(
        about,
        Matrix.stack(some.stream().map(RunEpochs::rows).toList()),
        Matrix.stack(some.stream().map(run -> run.covariates().values()).toList()));
  }

  /** Scores what has been added. */
  public Predictions predict() {
    Epochs all = epochs(runs);
    int[] labels =
        runs.stream().flatMap(run -> run.classNames().stream()).mapToInt(this::label).toArray();
    Optional<SelectionFinder> speller =
        speller(Arrays.stream(labels).anyMatch(label -> label != ScoredEpochs.UNKNOWN));
    int[] rows = speller.map(SelectionFinder::rows).orElse(Vectors.range(0, all.size()));
    Map<String, Integer> left = new TreeMap<>(dropped);
    if (rows.length < all.size()) {
      left.put("its selection has no target", all.size() - rows.length);
      all =
          FittedModel.epochs(
              about, all.features().selectRows(rows), all.covariates().values().selectRows(rows));
    }
    List<InputTrial> kept = Arrays.stream(rows).mapToObj(trials::get).toList();
    ScoredEpochs scored =
        model.score(
            model.values().rule(),
            all,
            kept,
            Arrays.stream(rows).map(row -> labels[row]).toArray());
    return new Predictions(
        scored,
        speller.map(own -> own.decide(evidence(scored, kept))).orElse(List.of()),
        left,
        List.copyOf(notes),
        List.copyOf(warnings));
  }

  private int label(String className) {
    if (!className.isEmpty() && !about.classes().contains(className)) {
      throw model
          .place()
          .refuse(
              "it has no class '%s'. Its classes are %s."
                  .formatted(className, String.join(", ", about.classes())));
    }
    return about.classes().indexOf(className);
  }

  /** A file whose flashes make no selections can still be scored. */
  private Optional<SelectionFinder> speller(boolean labelled) {
    List<Flash> flashes = runs.stream().flatMap(run -> run.flashes().stream()).toList();
    if (flashes.isEmpty()
        || !(reader.block().get("speller").orElse(null) instanceof Node.Mapping keys)) {
      return Optional.empty();
    }
    // Without labels every selection would look idle.
    Node.Mapping block =
        labelled ? reader.block() : reader.block().with("speller", keys.without("idle"));
    try {
      return Optional.of(
          new SelectionFinder(
              about.subject().orElse("(new)"),
              NewEpochs.settings(block, reader.catalogue()),
              flashes,
              about.classes()));
    } catch (InputException e) {
      warnings.add("there are no selections: " + e.getMessage());
      return Optional.empty();
    }
  }

  /** For each epoch, its packets' mean score toward the targets, which are the rarer class. */
  private double[] evidence(ScoredEpochs scored, List<InputTrial> epochs) {
    double sign = about.trials().get(0) < about.trials().get(1) ? -1 : 1;
    Map<InputTrial, Double> means =
        IntStream.range(0, scored.size())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    scored.trials()::get,
                    Collectors.averagingDouble(row -> sign * scored.score(row))));
    return epochs.stream().mapToDouble(epoch -> means.getOrDefault(epoch, 0.0)).toArray();
  }
}
