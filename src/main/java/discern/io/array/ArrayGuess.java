package discern.io.array;

import discern.io.DataKeys;
import discern.io.Proposal;
import discern.io.array.Variable.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Guesses, from their shapes and names, which variables are the signal, events and labels. */
record ArrayGuess(Map<String, Variable> variables, Proposal proposal) {
  private static final String GUESSED = "a guess: check it";

  /** A vector that could hold labels, with how many different values it has. */
  private record Codes(String path, List<String> values, long distinct) {
    boolean isNamed(String pattern) {
      return path.matches("(?i)(.*\\.)?(" + pattern + ")");
    }

    boolean variesAt(Codes marker) {
      List<String> codes = marker.values();
      return IntStream.range(1, codes.size())
              .filter(i -> !codes.get(i).equals("0") && codes.get(i - 1).equals("0"))
              .mapToObj(values::get)
              .distinct()
              .count()
          > 1;
    }

    long changes() {
      return IntStream.range(1, values.size())
          .filter(i -> !values.get(i).equals(values.get(i - 1)))
          .count();
    }
  }

  void propose() {
    variables.forEach((path, value) -> proposal.part(path, value.describe()));
    Optional<String> fieldTrip =
        variables.keySet().stream().filter(p -> FieldTrip.isOne(get(p))).findFirst();
    if (fieldTrip.isPresent()) {
      proposal.name(DataKeys.SIGNAL, fieldTrip.get());
      return;
    }
    // Of signals equally large, such as a training and a test set, the one with labels is taken.
    variables.keySet().stream()
        .filter(path -> get(path) instanceof Numbers n && !n.isVector() && n.shape().length <= 3)
        .max(
            Comparator.<String>comparingInt(path -> ((Numbers) get(path)).size())
                .thenComparing(path -> path.contains("train")))
        .ifPresent(path -> propose(path, ((Numbers) get(path)).shape()));
  }

  private Variable get(String path) {
    return variables.getOrDefault(path, new Variable.Unread("absent"));
  }

  private void propose(String signal, int[] shape) {
    proposal.name(DataKeys.SIGNAL, signal);
    Optional<String> rate =
        variables.keySet().stream()
            .filter(
                p ->
                    p.matches("(?i)(.*\\.)?(fs|sfreq|srate|fsample|sampl(e|ing)_?(rate|freq\\w*))")
                        && get(p).number() > 0)
            .findFirst();
    rate.ifPresent(path -> proposal.name(DataKeys.SAMPLE_RATE, path));
    int longest = Arrays.stream(shape).max().orElseThrow();
    List<Codes> perSample = codes(n -> n == longest);
    Optional<Codes> marker =
        perSample.stream()
            .filter(
                c ->
                    c.values().contains("0")
                        && c.changes() > 1
                        && (rate.isPresent()
                            || c.changes() < longest / 8
                            || c.isNamed(".*(trig|stim|mark|event|flash).*")))
            .filter(c -> rate.isPresent() || !c.isNamed("y|labels?|class(es)?"))
            .max(Comparator.comparingLong(Codes::changes).thenComparing(c -> -c.distinct()));
    if (shape.length == 2 && marker.isPresent()) {
      proposal.set(DataKeys.EVENTS, Proposal.quote(marker.get().path()), GUESSED);
      if (marker.get().distinct() == 2) {
        labels(perSample.stream().filter(c -> c.variesAt(marker.get())).toList());
      }
      if (rate.isEmpty()) {
        proposal.unknownSampleRate();
      }
    } else if (shape.length == 3 || !listedEvents(longest, rate.isPresent())) {
      epochs(shape);
    }
    variables.keySet().stream()
        .filter(
            p ->
                p.matches("(?i)(.*\\.)?(ch_?names|channels?|chan_?names|clab)")
                    && !(get(p) instanceof Numbers))
        .filter(
            p ->
                get(p)
                    .vector()
                    .filter(v -> v.size() > 1 && Arrays.stream(shape).anyMatch(n -> n == v.size()))
                    .isPresent())
        .findFirst()
        .ifPresent(path -> proposal.name(DataKeys.CHANNEL_NAMES, path));
  }

  /** Looks for rising sample numbers with as many labels. */
  private boolean listedEvents(int samples, boolean hasRate) {
    for (Map.Entry<String, Variable> entry : variables.entrySet()) {
      if (entry.getValue() instanceof Numbers n
          && n.isVector()
          && n.size() > 3
          && n.size() < samples / 8) {
        double[] at = n.toArray();
        List<Codes> labels =
            codes(size -> size == at.length).stream()
                .filter(c -> !c.path().equals(entry.getKey()))
                .toList();
        if (IntStream.range(1, at.length)
                .allMatch(
                    i -> at[i] > at[i - 1] + 1 && at[i] <= samples && at[i] == Math.rint(at[i]))
            && !labels.isEmpty()) {
          proposal.set(DataKeys.EVENT_SAMPLES, Proposal.quote(entry.getKey()), GUESSED);
          labels(labels);
          if (!hasRate) {
            proposal.unknownSampleRate();
          }
          return true;
        }
      }
    }
    return false;
  }

  /** Epochs run along the axis that labels fit; of the others, the longer is time. */
  private void epochs(int[] shape) {
    Optional<Codes> labels =
        labels(codes(n -> Arrays.stream(shape).anyMatch(length -> length == n)));
    int count = labels.map(codes -> codes.values().size()).orElse(shape[0]);
    int epoch =
        IntStream.range(0, shape.length).filter(a -> shape[a] == count).findFirst().orElseThrow();
    List<String> axes = new ArrayList<>(List.of("channel"));
    if (shape.length == 3) {
      int[] others = IntStream.range(0, 3).filter(a -> a != epoch).map(a -> shape[a]).toArray();
      axes.add(others[0] > others[1] ? 0 : 1, "time");
    }
    axes.add(epoch, "epoch");
    proposal.names(DataKeys.AXES, axes, GUESSED);
  }

  private Optional<Codes> labels(List<Codes> candidates) {
    Optional<Codes> best =
        candidates.stream()
            .min(
                Comparator.<Codes, Boolean>comparing(
                        c -> !c.isNamed("y(_.*)?|.*(label|class|target|type).*"))
                    .thenComparingLong(Codes::distinct));
    best.ifPresent(codes -> proposal.set(DataKeys.LABEL, Proposal.quote(codes.path()), GUESSED));
    return best;
  }

  private List<Codes> codes(IntPredicate length) {
    List<Codes> found = new ArrayList<>();
    variables.forEach(
        (path, value) ->
            value
                .vector()
                .filter(values -> length.test(values.size()))
                .ifPresent(
                    values -> {
                      long distinct =
                          values.stream().distinct().limit(Proposal.MOST_CLASSES + 1).count();
                      if (distinct > 1
                          && distinct <= Proposal.MOST_CLASSES
                          && distinct < values.size()) {
                        found.add(new Codes(path, values, distinct));
                      }
                    }));
    return found;
  }
}
