package discern.io.internal.cutting;

import discern.config.Settings;
import discern.io.Contents;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Format;
import discern.io.internal.channels.RequestedChannels;
import discern.io.internal.events.Labelling;
import discern.io.internal.events.ReadLog;
import discern.io.internal.files.Sidecars;
import discern.io.internal.files.SubjectFile;
import discern.io.internal.files.TargetTable;
import discern.io.internal.keys.TargetKeys;
import discern.io.internal.stimuli.FileStimuli;
import discern.io.table.CsvFormat;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The epochs of one file's runs, with the warnings and drop counts from reading it. */
public final class FileEpochs {
  private final ReadLog log;
  private final List<RunEpochs> cuts = new ArrayList<>();
  private final Map<String, List<RunEpochs>> bySubject = new HashMap<>();
  private final boolean namesSubjects;
  private final Optional<FileStimuli> stimuli;

  public FileEpochs(SubjectFile part, RequestedChannels requested) {
    this(part, requested, file -> Sidecars.runs(file, part.keys()), Labelling::trials);
  }

  FileEpochs(
      SubjectFile part,
      RequestedChannels requested,
      Function<DataFile, List<Contents.Run>> reader,
      TrialChoice choice) {
    Settings data = part.keys();
    this.namesSubjects = data.has(DataKeys.SUBJECT);
    this.log = new ReadLog(data.get(DataKeys.SUBJECT));
    DataFile file = part.match().open(log.hashes()).warningTo(log.caveats());
    List<Contents.Run> runs = reader.apply(file);
    this.stimuli = FileStimuli.read(file, data, runs.get(0).contents());
    List<Preparation> prepared =
        runs.stream()
            .map(run -> new Preparation(file, data, run.contents(), requested, log))
            .toList();
    int count = prepared.stream().mapToInt(Preparation::chosen).sum();
    Optional<List<String>> listed =
        data.get(DataKeys.LABEL_FILE)
            .map(
                name ->
                    listedLabels(file, file.sibling(name), data, runs.get(0).contents(), count));
    Optional<TargetTable> targets =
        TargetKeys.of(data).map(keys -> new TargetTable(file, data, keys));
    long epochs = 0;
    for (int r = 0, done = 0; r < runs.size(); done += prepared.get(r++).chosen()) {
      int from = done;
      int to = done + prepared.get(r).chosen();
      RunEpochs cut =
          prepared
              .get(r)
              .cut(
                  new RunOrigins(part, runs.get(r).name(), file, log),
                  labelling ->
                      choice.of(
                          labelling,
                          listed.map(labels -> labels.subList(from, to)),
                          targets.map(table -> table::labels)));
      epochs += cut.rows().rows();
      file.requireRoom(epochs, cut.rows().cols());
      if (namesSubjects) {
        cut.bySubject()
            .forEach(
                (subject, own) ->
                    bySubject.computeIfAbsent(subject, s -> new ArrayList<>()).add(own));
      } else {
        cuts.add(cut);
      }
    }
    targets.ifPresent(TargetTable::requireTargetSeen);
  }

  private static List<String> listedLabels(
      DataFile file, DataFile list, Settings data, Contents contents, int count) {
    List<String> labels = Format.of(list).labels(list, data);
    // pandas heads a column that has no name with 0, as it did the first of the file's own.
    if (labels.size() == count + 1
        && Format.of(list) instanceof CsvFormat
        && labels.get(0).equals("0")
        && (labels.lastIndexOf("0") == 0 || contents.channels().get(0).name().equals("0"))) {
      return labels.subList(1, labels.size());
    }
    if (labels.size() != count) {
      throw list.refuse(
          "it has %d labels, but %s has %d events or epochs.%s"
              .formatted(
                  labels.size(),
                  file,
                  count,
                  labels.size() == count + 1 && Format.of(list) instanceof CsvFormat
                      ? " If its first row is a header, name it with data.label."
                      : ""));
    }
    return labels;
  }

  Optional<FileStimuli> stimuli() {
    return stimuli;
  }

  public ReadLog log() {
    return log;
  }

  /** A subject's epochs, run by run. */
  public List<RunEpochs> of(String subject) {
    return namesSubjects ? bySubject.getOrDefault(subject, List.of()) : cuts;
  }

  /** The number of epochs left in each class that has any, over all subjects. */
  public Map<String, Long> classCounts() {
    return Stream.concat(cuts.stream(), bySubject.values().stream().flatMap(List::stream))
        .flatMap(cut -> cut.classNames().stream())
        .collect(Collectors.groupingBy(name -> name, Collectors.counting()));
  }
}
