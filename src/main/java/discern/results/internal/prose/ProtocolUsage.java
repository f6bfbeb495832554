package discern.results.internal.prose;

import discern.config.Node;
import discern.config.Parameter;
import discern.results.Summary;
import discern.study.StudyKeys;
import discern.study.protocol.Protocol;
import discern.study.protocol.Usage;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a protocol's sentence may say of a study and its rows. */
record ProtocolUsage(StudyText written, List<Summary> summaries) implements Usage {
  private static final int MOST_SIZES = 15;
  private static final String TYPE = "type";

  @Override
  public String name() {
    return written.cells().stream()
        .map(cell -> cell.settings().get(StudyKeys.PROTOCOL))
        .map(node -> node instanceof Node.Mapping map ? map.get(TYPE).orElseThrow() : node)
        .map(Node::text)
        .distinct()
        .collect(Collectors.joining(" or "));
  }

  @Override
  public String sizes() {
    int[] sizes = summaries.stream().mapToInt(s -> s.point().size()).distinct().sorted().toArray();
    return sizes.length <= MOST_SIZES && !values(Protocol.TRAIN_SIZES).isEmpty()
        ? Words.all(IntStream.of(sizes).mapToObj(Words::whole))
        : Words.range(IntStream.of(sizes));
  }

  @Override
  public String repetitions() {
    return Words.range(summaries.stream().mapToInt(s -> s.count() + s.failed()));
  }

  @Override
  public String values(Parameter<?> key) {
    return String.join(" or ", written.values(StudyKeys.PROTOCOL, key.name(), key.fallbackText()));
  }

  @Override
  public Optional<String> block(Parameter<?> key) {
    return Optional.of(
            Words.either(
                written
                    .blocks(StudyKeys.PROTOCOL)
                    .flatMap(keys -> keys.get(key.name()).stream())
                    .flatMap(
                        node ->
                            node instanceof Node.Mapping map
                                ? Stream.of(keys(map.entries().stream()))
                                : Stream.empty())))
        .filter(text -> !text.isEmpty());
  }

  private static String keys(Stream<Node.Entry> entries) {
    return entries
        .map(entry -> entry.key() + " " + entry.value().text())
        .collect(Collectors.joining(", "));
  }

  @Override
  public String keysBut(Parameter<?>... keys) {
    List<String> left =
        Stream.concat(Stream.of(TYPE), Arrays.stream(keys).map(Parameter::name)).toList();
    String text =
        Words.either(
            written
                .blocks(StudyKeys.PROTOCOL)
                .map(
                    own ->
                        keys(own.entries().stream().filter(entry -> !left.contains(entry.key())))));
    return text.isEmpty() ? "" : " (" + text + ")";
  }

  @Override
  public boolean hasDeclaredTestSet() {
    return written.cells().stream().anyMatch(StudyText::declaresTestSet);
  }
}
