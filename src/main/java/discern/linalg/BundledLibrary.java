package discern.linalg;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas;

/**
 * Loads the OpenBLAS inside the jar, and keeps it apart from the system's.
 *
 * <p>On Linux both are called libopenblas.so.0, and a process gets only the first of that name.
 * MLlib and Breeze load the system's through libblas.so.3. Whoever comes second would be bound to a
 * library of another version, and the process would end at the first call.
 */
final class BundledLibrary {
  private static final Path MAPPED_FILES = Path.of("/proc/self/maps");

  private BundledLibrary() {}

  /** Loads the library, or throws a LinkageError. */
  static void load() {
    Optional<String> foreign = mapped().filter(file -> !file.contains("bytedeco")).findFirst();
    if (foreign.isPresent()) {
      throw new UnsatisfiedLinkError("this JVM has already loaded " + foreign.get());
    }
    Loader.load(openblas.class);
    if (Loader.addressof("LAPACKE_dpotrf_work") == null) {
      // Calling a missing symbol would end the process, so look before the first call.
      throw new UnsatisfiedLinkError("the OpenBLAS that loaded has no LAPACKE");
    }
    mapped().findFirst().ifPresent(BundledLibrary::lendToSpark);
  }

  private static void lendToSpark(String file) {
    direct("blas", file);
    direct("lapack", file);
    // The system's ARPACK would bring libblas.so.3 along; a file that is absent keeps it in Java.
    direct("arpack", file + ".absent");
  }

  /** Tells a part of Spark's netlib which library to load, unless the user has. */
  private static void direct(String part, String file) {
    String setting = "dev.ludovic.netlib." + part + ".nativeLib";
    if (System.getProperty(setting) == null && System.getProperty(setting + "Path") == null) {
      System.setProperty(setting + "Path", file);
    }
  }

  /** The copies of OpenBLAS in this process; none where the system does not tell. */
  private static Stream<String> mapped() {
    try {
      return new String(Files.readAllBytes(MAPPED_FILES), StandardCharsets.UTF_8)
          .lines()
          .filter(line -> line.startsWith("/libopenblas", line.lastIndexOf('/')))
          .map(line -> line.substring(line.indexOf('/')));
    } catch (IOException notLinux) {
      return Stream.empty();
    }
  }
}
