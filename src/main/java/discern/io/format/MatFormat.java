package discern.io.format;

import com.google.auto.service.AutoService;
import discern.config.Settings;
import discern.config.Spelling;
import discern.io.Contents;
import discern.io.DataFile;
import discern.io.Format;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Sources;

/** MATLAB files of level 5, as MATLAB 5 to 7 and SciPy write them. */
@AutoService(Format.class)
public final class MatFormat implements Format {
  @Override
  public List<String> endings() {
    return List.of(".mat");
  }

  @Override
  public Contents read(DataFile file, Settings data) {
    return new ArrayContents(file, data, MatFormat::open).read();
  }

  private static Function<String, NumericArray> open(DataFile file) {
    byte[] bytes = file.bytes();
    Map<String, Array> variables = new LinkedHashMap<>();
    try {
      for (MatFile.Entry entry : Mat5.newReader(Sources.wrap(bytes)).readMat().getEntries()) {
        variables.put(entry.getName(), entry.getValue());
      }
    } catch (IOException | RuntimeException e) {
      throw file.refuse("truncated, or not a MAT file of level 5 (" + e.getMessage() + ").");
    }
    return name -> {
      Array array = variables.get(name);
      if (array == null) {
        throw file.refuse(
            "there is no variable '" + name + "'. " + Spelling.suggest(name, variables.keySet()));
      }
      if (!(array instanceof us.hebi.matlab.mat.types.Matrix numbers) || numbers.isComplex()) {
        throw file.refuse("'" + name + "' is not an array of real numbers.");
      }
      return NumericArray.columnMajor(numbers.getDimensions(), numbers::getDouble);
    };
  }
}
