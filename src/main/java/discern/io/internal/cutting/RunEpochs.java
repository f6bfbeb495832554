package discern.io.internal.cutting;

import discern.config.InputException;
import discern.config.Interval;
import discern.data.Covariates;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.Origin;
import discern.data.internal.InputTrial;
import discern.io.DataFile;
import discern.io.internal.speller.Flash;
import discern.linalg.Matrix;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One run's prepared epochs, with the name of each one's class.
 *
 * @param inputs counted from the start of the file
 * @param prints see {@link discern.io.Loaded#prints}
 * @param flashes a speller's, of which those that were kept are the rows
 */
public record RunEpochs(
    DataFile file,
    Matrix rows,
    Layout layout,
    List<String> classNames,
    Covariates covariates,
    List<Origin> origins,
    List<InputTrial> inputs,
    List<long[]> prints,
    List<Flash> flashes) {

  /**
   * These epochs with the channels in another file's order, or a refusal that says what differs.
   */
  public RunEpochs like(RunEpochs first) {
    Layout wanted = first.layout;
    if (layout.sampleRate() != wanted.sampleRate()) {
      throw file.refuse(
          "mixed sample rates: it has %s Hz, and %s has %s Hz. Give them one rate with data.resample."
              .formatted(
                  Interval.plain(layout.sampleRate()),
                  first.file,
                  Interval.plain(wanted.sampleRate())));
    }
    if (layout.length() != wanted.length() || layout.start() != wanted.start()) {
      throw file.refuse(
          "its epochs have %d samples from %s s, and those of %s %d from %s s. Choose a common stretch with data.epoch."
              .formatted(
                  layout.length(),
                  Interval.plain(layout.start()),
                  first.file,
                  wanted.length(),
                  Interval.plain(wanted.start())));
    }
    Matrix ordered =
        layout.plainNames().equals(wanted.plainNames())
            ? rows
            : rows.selectColumns(
                layout.positionsOf(wanted).orElseThrow(() -> differentChannels(first)));
    return new RunEpochs(
        file, ordered, wanted, classNames, covariates, origins, inputs, prints, flashes);
  }

  private InputException differentChannels(RunEpochs first) {
    return file.refuse(
        "its channels differ from those of %s: it lacks %s and adds %s. Choose common ones by name with data.channels."
            .formatted(first.file, only(first.layout, layout), only(layout, first.layout)));
  }

  private static String only(Layout layout, Layout other) {
    List<String> others = other.plainNames();
    List<String> names = new ArrayList<>(layout.channelNames());
    names.removeIf(name -> others.contains(Layout.plainName(name)));
    return names.isEmpty() ? "none" : DataFile.excerpt(String.join(", ", names));
  }

  public Epochs labelled(List<String> classes) {
    int[] labels = classNames.stream().mapToInt(classes::indexOf).toArray();
    return new Epochs(rows, layout, labels, classes, covariates, origins::get);
  }

  /** The epochs of each subject. */
  Map<String, RunEpochs> bySubject() {
    Map<String, List<Integer>> members =
        IntStream.range(0, origins.size())
            .boxed()
            .collect(Collectors.groupingBy(row -> origins.get(row).subject()));
    Map<String, List<Flash>> flashesOf =
        flashes.stream().collect(Collectors.groupingBy(flash -> flash.part().subject()));
    Map<String, RunEpochs> cuts = new HashMap<>();
    members.forEach(
        (subject, own) -> {
          int[] picked = own.stream().mapToInt(row -> row).toArray();
          cuts.put(
              subject,
              new RunEpochs(
                  file,
                  rows.selectRows(picked),
                  layout,
                  own.stream().map(classNames::get).toList(),
                  new Covariates(covariates.names(), covariates.values().selectRows(picked)),
                  IntStream.range(0, picked.length)
                      .mapToObj(i -> origins.get(picked[i]).withTrial(i))
                      .toList(),
                  own.stream().map(inputs::get).toList(),
                  prints.isEmpty() ? prints : own.stream().map(prints::get).toList(),
                  flashesOf.getOrDefault(subject, List.of())));
        });
    return cuts;
  }
}
