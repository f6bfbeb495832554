package discern.io.array;

import static discern.io.array.InspectCandidates.GUESSED;

import discern.config.Parameter;
import discern.io.DataKeys;
import discern.io.Event;
import discern.io.Location;
import discern.io.Proposal;
import discern.io.array.Variable.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Guesses the axes, labels, subjects, sessions and groups of an array of epochs. */
record EpochsGuess(InspectCandidates found, Variables file, Proposal proposal) {
  /** Cells hold an epoch each if there is a label for each cell. */
  boolean cells(int[] shape) {
    int count =
        found.cell().isEmpty() || shape.length != 2
            ? 0
            : file.get(found.cell().replaceFirst("\\{\\d+}$", "")).items().size();
    if (found
        .labels(found.codes(n -> n == count).stream().filter(c -> !c.path().contains("{")).toList())
        .isEmpty()) {
      return false;
    }
    proposal.names(
        DataKeys.AXES,
        shape[0] > shape[1]
            ? List.of("time", "channel", "epoch")
            : List.of("channel", "time", "epoch"),
        GUESSED);
    return true;
  }

  /** Epochs run along the axis that labels fit; of the others, the longer is time. */
  void epochs(int[] shape, Optional<Double> rate) {
    Optional<CodeVector> labels =
        found.labels(found.codes(n -> Arrays.stream(shape).anyMatch(length -> length == n)));
    if (labels.isEmpty()) {
      labelFile();
    }
    int count = labels.map(codes -> codes.values().size()).orElse(shape[0]);
    int epoch =
        IntStream.range(0, shape.length).filter(a -> shape[a] == count).findFirst().orElseThrow();
    List<String> axes = new ArrayList<>(List.of("channel"));
    if (shape.length == 3) {
      int[] others = IntStream.range(0, 3).filter(a -> a != epoch).map(a -> shape[a]).toArray();
      axes.add(others[0] > others[1] ? 0 : 1, "time");
      if (rate.isEmpty()) {
        proposal.say("The file states no sample rate. Add sample-rate to use filters or seconds.");
      }
      rate.ifPresent(hertz -> start(Math.max(others[0], others[1]), hertz));
    }
    axes.add(epoch, "epoch");
    proposal.names(DataKeys.AXES, axes, GUESSED);
    String label = labels.map(CodeVector::path).orElse("");
    proposeGrouping(
        DataKeys.SUBJECT, "(sub|subj|subjects?|participants?)(_?(ids?|nr))?", count, label);
    proposeGrouping(DataKeys.SESSION, "sessions?(_?(id|nr))?", count, label);
    proposeGrouping(
        DataKeys.GROUP, "(trials?|groups?|blocks?|runs?)(_?(ids?|nr|index|idx))?", count, label);
  }

  /** Proposes a variable of such a name if it gives several epochs one value. */
  private void proposeGrouping(Parameter<?> key, String names, int epochs, String label) {
    found
        .first(
            (path, value) ->
                CodeVector.isNamed(path, names)
                    && !path.equals(label)
                    && value
                        .vector()
                        .filter(v -> v.size() == epochs)
                        .map(v -> v.stream().distinct().count())
                        .filter(n -> n > 1 && n < epochs)
                        .isPresent())
        .ifPresent(path -> found.set(key, path, GUESSED));
  }

  /** From {@code tmin}, or from times in seconds. */
  private void start(int samples, double rate) {
    found
        .first(
            (path, value) ->
                value instanceof Numbers n
                    && n.isVector()
                    && (CodeVector.isNamed(path, "tmin")
                        ? n.size() == 1
                        : CodeVector.isNamed(path, "t|times?")
                            && n.size() == samples
                            && samples > 1
                            && Math.abs(
                                    (n.values().applyAsDouble(1) - n.values().applyAsDouble(0))
                                            * rate
                                        - 1)
                                < 0.01))
        .map(path -> file.numbers(path).values().applyAsDouble(0))
        .filter(seconds -> seconds != 0 && Double.isFinite(seconds))
        .ifPresent(seconds -> proposal.set(DataKeys.START, Event.text(seconds), ""));
  }

  /** X1.npy has its labels in y1.npy, and S1_data.npy in S1_labels.npy. */
  private void labelFile() {
    Location own = file.file().location();
    Stream.of("y", "Y", "labels", "label")
        .map(word -> own.name().replaceFirst("(?<!\\p{L})([Xx]|data|epochs)(?!\\p{L})", word))
        .filter(name -> !name.equals(own.name()) && own.parent().child(name).exists())
        .findFirst()
        .ifPresent(name -> proposal.set(DataKeys.LABEL_FILE, Proposal.quote(name), GUESSED));
  }
}
