package discern.io.table;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Settings;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Format;
import discern.io.internal.keys.AmbiguityKeys;
import java.util.List;
import java.util.Optional;

/** Delimited text. */
@AutoService(Format.class)
@Internal
public final class CsvFormat extends TableFormat {
  @Override
  public List<String> endings() {
    return List.of(".csv", ".tsv", ".txt");
  }

  @Override
  Table open(DataFile file, Settings data, List<String> expected) {
    return new DelimitedText(file, Optional.of(data))
        .read(expected, Optional.of(data), data.get(AmbiguityKeys.HEADER));
  }

  @Override
  Table open(DataFile file) {
    return new DelimitedText(file, Optional.empty())
        .read(TableGuess.USUAL_NAMES, Optional.empty(), Optional.empty());
  }

  /** Labels may also be a bare list, which has a header only if {@code label} names it. */
  @Override
  public List<String> labels(DataFile file, Settings data) {
    Optional<String> name = data.get(DataKeys.LABEL);
    return new DelimitedText(file, Optional.of(data))
        .list()
        .map(
            cells ->
                !cells.isEmpty() && name.filter(cells.get(0)::equalsIgnoreCase).isPresent()
                    ? cells.subList(1, cells.size())
                    : cells)
        .orElseGet(() -> super.labels(file, data));
  }
}
