package discern.results.internal.prose;

import discern.config.Node;
import discern.config.Parameter;
import discern.io.DataKeys;
import discern.study.Cell;
import discern.study.StudyKeys;
import java.util.List;
import java.util.stream.Stream;

/** What some cells of a study have under the keys of a block. */
record StudyText(List<Cell> cells) {
  static boolean declaresTestSet(Cell cell) {
    return cell.settings().get(StudyKeys.DATA).get(DataKeys.TEST.name()).isPresent();
  }

  /** The keys that each cell's block has. */
  Stream<Node.Mapping> blocks(Parameter<? extends Node> block) {
    return cells.stream()
        .<Node>map(cell -> cell.settings().get(block))
        .map(
            node ->
                node instanceof Node.Mapping map ? map : new Node.Mapping(List.of(), node.place()));
  }

  /** The values that a block's key has in the cells; a block without the key has the fallback. */
  List<String> values(Parameter<? extends Node> block, String key, String fallback) {
    return blocks(block)
        .map(keys -> keys.get(key).map(Node::text).orElse(fallback))
        .filter(text -> !text.isEmpty())
        .distinct()
        .toList();
  }
}
