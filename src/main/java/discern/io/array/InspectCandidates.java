package discern.io.array;

import discern.config.Parameter;
import discern.io.DataKeys;
import discern.io.Proposal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;

/**
 * The variables in which {@code inspect} looks for the signal, events and labels.
 *
 * @param variables by path, with the parts of them that could be events or labels
 * @param cell the path of the signal's cell, as in "data{4}"; empty if it lies in none
 */
record InspectCandidates(
    Variables file, Map<String, Variable> variables, String cell, Proposal proposal) {
  static final String GUESSED = "a guess: check it";
  static final Pattern CELL = Pattern.compile("\\{\\d+}");

  Optional<String> first(BiPredicate<String, Variable> test) {
    return variables.entrySet().stream()
        .filter(e -> test.test(e.getKey(), e.getValue()))
        .map(Map.Entry::getKey)
        .findFirst();
  }

  void set(Parameter<?> key, String path, String comment) {
    proposal.set(key, forAllRuns(path), comment);
  }

  /** A path in YAML, for all runs if the signal lies in cells. */
  String forAllRuns(String path) {
    return Proposal.quote(cell.isEmpty() ? path : CELL.matcher(path).replaceFirst("{:}"));
  }

  Optional<CodeVector> labels(List<CodeVector> candidates) {
    Optional<CodeVector> best = CodeVector.labels(candidates);
    best.ifPresent(codes -> set(DataKeys.LABEL, codes.path(), GUESSED));
    return best;
  }

  List<CodeVector> codes(IntPredicate length) {
    List<CodeVector> found = new ArrayList<>();
    variables.forEach(
        (path, value) ->
            value
                .vector()
                .filter(values -> length.test(values.size()))
                .flatMap(values -> CodeVector.of(path, values))
                .ifPresent(found::add));
    return found;
  }
}
