package discern.io;

import discern.config.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.ServiceLoader;

/** A reader of one file format, found by ServiceLoader. */
public interface Format {
  /** The endings of its files' names, in lower case. */
  List<String> endings();

  /** Reads a file as the study's data block describes it. */
  Contents read(DataFile file, Settings data);

  static Format of(DataFile file) {
    List<String> known = new ArrayList<>();
    for (Format format : ServiceLoader.load(Format.class, Format.class.getClassLoader())) {
      if (format.endings().stream().anyMatch(file.path().toLowerCase(Locale.ROOT)::endsWith)) {
        return format;
      }
      known.addAll(format.endings());
    }
    throw file.refuse("unknown kind of file. These are read: " + String.join(", ", known) + ".");
  }
}
