package discern.io.array;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.io.DataFile;
import discern.io.Format;
import discern.io.internal.zip.ZipArchive;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** NumPy's .npy, whose one array is called {@code array}, and .npz, a zip archive of those. */
@AutoService(Format.class)
@Internal
public final class NumpyFormat extends ArrayFormat {
  private static final String ENDING = ".npy";

  public NumpyFormat() {
    super(0);
  }

  @Override
  public List<String> endings() {
    return List.of(ENDING, ".npz");
  }

  @Override
  public Variable open(DataFile file) {
    byte[] bytes = file.bytes();
    if (bytes[0] != 'P') {
      Variable array = Npy.read(file, bytes);
      return new Variable.Struct(List.of("array"), name -> array);
    }
    ZipArchive zip = new ZipArchive(file, bytes, "an .npz archive");
    List<String> names =
        zip.sizes().keySet().stream()
            .filter(name -> name.endsWith(ENDING))
            .map(name -> name.substring(0, name.length() - ENDING.length()))
            .toList();
    Map<String, Variable> unpacked = new HashMap<>();
    return new Variable.Struct(
        names, name -> unpacked.computeIfAbsent(name, n -> Npy.read(file, zip.unpack(n + ENDING))));
  }

  /** The array in the bytes of an .npy file, which are part of another file. */
  public static Variable array(DataFile file, byte[] bytes) {
    return Npy.read(file, bytes);
  }
}
