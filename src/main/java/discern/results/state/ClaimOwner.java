package discern.results.state;

import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The process that holds a {@link Claim}. It is described entirely by the claim's file name, which
 * needs no room on a disk and is never seen half written.
 *
 * @param start tells the process from a later one that has the same id
 * @param machine equal only for processes that can see each other
 * @param attempt tells the claims of one process apart
 */
record ClaimOwner(long pid, String start, String machine, String attempt, String host) {
  private static final Pattern NAME =
      Pattern.compile("(\\d{1,18})_(\\d*)_(\\w+?)_(\\w+?)_([\\w.-]*)");
  private static final Path PROC = Path.of("/proc");

  /** In /proc/PID/stat, counted from the state, which follows the command's name. */
  private static final int START_FIELD = 19;

  static ClaimOwner current() {
    long pid = ProcessHandle.current().pid();
    String host = read(PROC.resolve("sys/kernel/hostname")).orElseGet(ClaimOwner::hostName);
    // Containers share a kernel, and may share a name, without seeing each other's processes.
    String machine = host + read(PROC.resolve("sys/kernel/random/boot_id")) + pidNamespace();
    return new ClaimOwner(
        pid,
        startOf(pid).orElse(""),
        Fingerprint.of(machine),
        Fingerprint.of(UUID.randomUUID().toString()),
        host.replaceAll("[^\\w.-]", "-"));
  }

  static Optional<ClaimOwner> parse(String fileName) {
    Matcher name = NAME.matcher(fileName);
    return name.matches()
        ? Optional.of(
            new ClaimOwner(
                Long.parseLong(name.group(1)),
                name.group(2),
                name.group(3),
                name.group(4),
                name.group(5)))
        : Optional.empty();
  }

  String fileName() {
    return String.join("_", Long.toString(pid), start, machine, attempt, host);
  }

  /** Whether the process still runs; this can be told on its own machine only. */
  boolean isRunning() {
    return startOf(pid).filter(start::equals).isPresent();
  }

  /**
   * Linux is asked directly: Java counts a killed process that has not been waited for as alive,
   * and its start times move when the clock is set.
   */
  private static Optional<String> startOf(long pid) {
    if (Files.exists(PROC.resolve("self/stat"))) {
      return read(PROC.resolve(pid + "/stat"))
          .map(stat -> stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1))
          .filter(fields -> !fields[0].matches("[ZX]"))
          .map(fields -> fields[START_FIELD]);
    }
    return ProcessHandle.of(pid)
        .map(p -> p.info().startInstant().map(at -> Long.toString(at.toEpochMilli())).orElse(""));
  }

  private static Optional<String> read(Path file) {
    try {
      return Optional.of(Files.readString(file, StandardCharsets.ISO_8859_1).strip())
          .filter(text -> !text.isEmpty());
    } catch (IOException absent) {
      return Optional.empty();
    }
  }

  private static String pidNamespace() {
    try {
      return Files.readSymbolicLink(PROC.resolve("self/ns/pid")).toString();
    } catch (IOException notLinux) {
      return "";
    }
  }

  private static String hostName() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException e) {
      return "unnamed-" + UUID.randomUUID();
    }
  }
}
