package discern.io.internal.stimuli;

import discern.config.Settings;
import discern.config.Spelling;
import discern.data.internal.Stimuli;
import discern.io.Contents;
import discern.io.DataFile;
import discern.io.Format;
import discern.io.Text;
import discern.io.array.ArrayFormat;
import discern.io.array.Variable;
import discern.io.internal.Names;
import discern.io.internal.keys.StimulusKeys;
import discern.linalg.Matrix;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** What one data file, or a file beside it, says of the stimuli. The classes are known later. */
public record FileStimuli(
    DataFile file, StimulusKeys keys, Optional<Matrix> codes, double sampleRate) {
  private static final Pattern TEXT = Pattern.compile("(?i).*\\.(csv|tsv|txt)");
  private static final Pattern ARRAYS = Pattern.compile("(?i).*\\.(npy|npz|mat)");

  /** Reads the codes, if the study keeps them in a variable or file. */
  public static Optional<FileStimuli> read(DataFile file, Settings data, Contents contents) {
    double rate =
        contents.channels().stream().mapToDouble(Contents.Channel::sampleRate).max().orElse(0);
    return StimulusKeys.of(data)
        .map(
            keys ->
                new FileStimuli(
                    file, keys, keys.codeSource().map(name -> codes(file, name, keys)), rate));
  }

  /** The classes with their stimuli, on which all of a subject's files must agree. */
  public static List<String> attach(List<FileStimuli> files, List<String> classes) {
    List<String> first = files.isEmpty() ? classes : files.get(0).attachedTo(classes);
    for (FileStimuli other : files) {
      if (!Stimuli.agree(first, other.attachedTo(classes))) {
        throw other.file.refuse(
            "its stimuli differ from those of %s, but a subject's class can have only one."
                .formatted(files.get(0).file));
      }
    }
    return first;
  }

  private List<String> attachedTo(List<String> classes) {
    return keys.forClasses(classes, codes, sampleRate).attachedTo(classes);
  }

  private static Matrix codes(DataFile file, String name, StimulusKeys keys) {
    if (TEXT.matcher(name).matches()) {
      return ofText(file.sibling(name));
    }
    boolean isFile = ARRAYS.matcher(name).matches();
    DataFile holder = isFile ? file.sibling(name) : file;
    if (!(Format.of(holder) instanceof ArrayFormat format)) {
      throw keys.settings()
          .refuse(
              StimulusKeys.CODES,
              "%s has no variables, so name a file of codes: .npy, .npz, .mat, .csv, .tsv or .txt."
                  .formatted(file));
    }
    Variable value = format.open(holder);
    if (isFile && value.names().size() != 1) {
      throw holder.refuse(
          "a file of codes must hold one variable, but it has " + value.names() + ".");
    }
    for (String field : isFile ? value.names() : List.of(name.split("\\.", -1))) {
      Variable struct = value.items().size() == 1 ? value.items().get(0) : value;
      value =
          struct
              .field(field)
              .orElseThrow(
                  () ->
                      holder.refuse(
                          "there is no variable '%s'. %s"
                              .formatted(name, Spelling.suggest(field, struct.names()))));
    }
    if (!(value instanceof Variable.Numbers array && array.shape().length == 2)) {
      throw holder.refuse(
          "'%s' is %s, but codes need a row of numbers for each class."
              .formatted(name, value.describe()));
    }
    holder.requireRoom(array.shape()[0], array.shape()[1]);
    return Matrix.of(
        array.shape()[0],
        array.shape()[1],
        (k, i) -> array.values().applyAsDouble(k * array.strides()[0] + i * array.strides()[1]));
  }

  /** A line of numbers for each class, without a header. */
  private static Matrix ofText(DataFile file) {
    byte[] bytes = file.bytes();
    List<String> lines =
        new String(bytes, Text.charset(bytes, file.path(), Optional.empty()))
            .replace("\uFEFF", "")
            .lines()
            .toList();
    List<double[]> rows = new ArrayList<>();
    for (int line = 1; line <= lines.size(); line++) {
      String text = lines.get(line - 1).strip();
      if (text.isEmpty()) {
        continue;
      }
      // Beside another separator, a comma may be a decimal mark, and is refused as no number.
      List<String> cells =
          List.of(text.split(text.matches(".*[;\t].*") ? " *[;\t] *" : " *, *| +", -1));
      for (String cell : cells) {
        if (!Names.isNumber(cell)) {
          throw file.refuse(
              "line %d has '%s', but codes are numbers alone, without a header."
                  .formatted(line, DataFile.excerpt(cell)));
        }
      }
      if (!rows.isEmpty() && cells.size() != rows.get(0).length) {
        throw file.refuse(
            "line %d has %d values, but the first code has %d."
                .formatted(line, cells.size(), rows.get(0).length));
      }
      rows.add(cells.stream().mapToDouble(Double::parseDouble).toArray());
    }
    return rows.isEmpty() ? Matrix.zeros(0, 0) : Matrix.ofRows(rows.toArray(double[][]::new));
  }
}
