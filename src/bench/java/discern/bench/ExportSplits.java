package discern.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import discern.data.Epochs;
import discern.io.Storage;
import discern.model.Pipeline;
import discern.study.Cell;
import discern.study.Study;
import discern.study.StudyFile;
import discern.study.protocol.SplitData;
import discern.study.protocol.SplitSeries;
import discern.study.run.SubjectCache;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Writes the trials of each split of a study, so that a peer can use the same. */
public final class ExportSplits {
  private ExportSplits() {}

  /** Takes the study, its data folder, the JSON file to write, and any values to set. */
  public static void main(String[] args) throws IOException {
    Storage storage = Storage.fromEnvironment();
    StudyFile file =
        StudyFile.read(storage.local(args[0]), args[0]).withDataRoot(storage.local(args[1]));
    for (int i = 3; i < args.length; i++) {
      file = file.set(args[i]);
    }
    Cell cell = Study.of(file).cell(0);
    List<Map<String, Object>> splits = new ArrayList<>();
    for (String subject : cell.subjects()) {
      splits.addAll(splitsOf(cell, subject));
    }
    new ObjectMapper().writeValue(new File(args[2]), splits);
  }

  private static List<Map<String, Object>> splitsOf(Cell cell, String subject) {
    Pipeline pipeline = cell.pipelines().values().iterator().next();
    List<Map<String, Object>> splits = new ArrayList<>();
    try (SplitSeries series = new SubjectCache().open(cell, subject)) {
      for (int size : series.design().sizes()) {
        for (int repetition = 0; repetition < series.design().repetitions(); repetition++) {
          SplitData split = series.at(size, repetition);
          splits.add(
              Map.of(
                  "subject",
                  subject,
                  "repetition",
                  repetition,
                  "train",
                  numbers(split.training(pipeline).epochs()),
                  "test",
                  numbers(split.test(pipeline, 0))));
        }
      }
    }
    return splits;
  }

  private static int[] numbers(Epochs epochs) {
    return IntStream.range(0, epochs.size()).map(row -> epochs.origin(row).trial()).toArray();
  }
}
