package discern.spark;

import discern.study.Cell;
import discern.study.CellDefinition;
import discern.study.Study;
import discern.study.protocol.internal.TestSeconds;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Joins the work of cells that differ only in {@code test-seconds}, so that one fit serves all. */
final class SharedFits {
  private SharedFits() {}

  /** The blocks in their order, of which those with the same fits have become one. */
  static List<RepetitionBlock> join(Study study, List<RepetitionBlock> blocks) {
    Map<Integer, Optional<Object>> fitsOf = new HashMap<>();
    Map<Object, RepetitionBlock> joined = new LinkedHashMap<>();
    for (RepetitionBlock block : blocks) {
      Object key =
          fitsOf
              .computeIfAbsent(block.cell(), cell -> definition(study.cell(cell)))
              .<Object>map(
                  fits ->
                      List.of(
                          fits,
                          block.subject(),
                          block.size(),
                          block.pipelines(),
                          block.from(),
                          block.to()))
              .orElseGet(Object::new);
      joined.merge(key, block, RepetitionBlock::with);
    }
    return List.copyOf(joined.values());
  }

  /** All that a cell's fits depend on; nothing if it tests on whole epochs. */
  private static Optional<Object> definition(Cell cell) {
    return TestSeconds.of(cell.protocolSettings(), cell::protocolPlugin)
        .map(
            test -> {
              CellDefinition all = CellDefinition.of(cell);
              return List.of(
                  cell.dataset(),
                  all.seed(),
                  all.data(),
                  cell.protocolSettings().definition(TestSeconds.KEY),
                  all.pooledSubjects(),
                  all.pipelines());
            });
  }
}
