package discern.model.python;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import discern.config.internal.CallerEnvironment;
import discern.data.Epochs;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One Python process. A thread holds its {@link #turn} for as long as it speaks to it. */
final class Worker {
  /** A worker that has used no processor for this long is taken to hang. */
  static final int IDLE_SECONDS = 30;

  static final int DEFAULT_TIMEOUT = 3600;
  static final int TICK_MILLIS = 250;

  private static final Logger LOG = LoggerFactory.getLogger(Worker.class);
  private static final byte[] GREETING = "\0discern worker\0".getBytes(StandardCharsets.US_ASCII);
  private static final List<String> MODULES =
      List.of(
          "discern_wire",
          "discern_sources",
          "discern_reach",
          "discern_factories",
          "discern_moabb",
          "discern_descriptions",
          "discern_scores",
          "discern_recordings",
          "discern_worker");
  private static final List<String> THREAD_COUNTS =
      List.of(
          "OMP_NUM_THREADS",
          "OPENBLAS_NUM_THREADS",
          "MKL_NUM_THREADS",
          "BLIS_NUM_THREADS",
          "VECLIB_MAXIMUM_THREADS",
          "NUMEXPR_NUM_THREADS",
          "NUMBA_NUM_THREADS");
  private static final Duration PROGRESS = Duration.ofMillis(100);
  private static final int BUFFER_BYTES = 1 << 16;

  final ReentrantLock turn = new ReentrantLock();

  /** For each factory that it has imported, the number of the user's modules that it was sent. */
  final Map<String, Integer> loaded = new HashMap<>();

  private final Process process;
  private final DataOutputStream out;
  private final DataInputStream in;
  private final byte[] buffer = new byte[BUFFER_BYTES];
  private final Thread listener = new Thread(this::listen, "discern-python-output");
  private boolean greeted;
  private volatile String lastOutput = "";
  private volatile @Nullable String ending;
  private volatile @Nullable Call call;
  private volatile long lastUsed = System.nanoTime();

  /** The worker has died or hung; the message says how. */
  static final class Lost extends Exception {
    Lost(String how) {
      super(how, null, false, false);
    }
  }

  /** A request under way. It counts ticks, since a clock would also count a laptop's sleep. */
  private static final class Call {
    final Thread caller = Thread.currentThread();
    final Optional<Double> timeout;
    long millis;
    long idleMillis;
    Duration cpu = Duration.ZERO;

    Call(Optional<Double> timeout) {
      this.timeout = timeout;
    }
  }

  Worker(String interpreter) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(
            interpreter, "-c", source("discern_start").replace('"', '\''), "discern-worker");
    CallerEnvironment.current().applyTo(builder);
    Map<String, String> environment = builder.environment();
    THREAD_COUNTS.forEach(name -> environment.put(name, "1"));
    // The order of a set of strings would otherwise differ from worker to worker.
    environment.put("PYTHONHASHSEED", "0");
    environment.put("PYTHONIOENCODING", "utf-8:backslashreplace");
    environment.put("MPLBACKEND", "agg");
    this.process = builder.start();
    this.out = new DataOutputStream(process.getOutputStream());
    this.in = new DataInputStream(process.getInputStream());
    listener.setDaemon(true);
    listener.start();
  }

  private static String source(String module) throws IOException {
    try (InputStream file = Worker.class.getResourceAsStream(module + ".py")) {
      return new String(file.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  /** Passes what the user's code prints to the log, which {@code --verbose} shows. */
  private void listen() {
    byte[] chunk = new byte[8192];
    try (InputStream printed = process.getErrorStream()) {
      for (int count = printed.read(chunk); count >= 0; count = printed.read(chunk)) {
        String text = new String(chunk, 0, count, StandardCharsets.UTF_8).strip();
        if (!text.isEmpty()) {
          lastOutput = text.substring(text.lastIndexOf('\n') + 1);
          LOG.info("Python {}: {}", process.pid(), text);
        }
      }
    } catch (IOException closedWithTheProcess) {
      // Whoever waits for a reply reports its end.
    }
  }

  /** The reply to a request; {@code timeout} is in seconds. */
  WorkerMessage ask(JsonNode request, @Nullable Epochs epochs, Optional<Double> timeout)
      throws Lost {
    call = new Call(timeout);
    boolean answered = false;
    try {
      if (!greeted) {
        greet();
      }
      WorkerMessage.write(out, request, epochs, buffer);
      WorkerMessage reply = WorkerMessage.read(in, buffer);
      answered = true;
      return reply;
    } catch (IOException e) {
      throw new Lost(cause());
    } finally {
      call = null;
      lastUsed = System.nanoTime();
      if (!answered) {
        end("was stopped");
      }
    }
  }

  private void greet() throws IOException {
    ObjectNode modules = WorkerMessage.JSON.createObjectNode();
    for (String module : MODULES) {
      modules.put(module, source(module));
    }
    WorkerMessage.write(out, modules, null, buffer);
    // A script that sets the environment up may print before Python starts.
    byte[] seen = new byte[GREETING.length];
    while (!Arrays.equals(seen, GREETING)) {
      System.arraycopy(seen, 1, seen, 0, seen.length - 1);
      seen[seen.length - 1] = in.readByte();
    }
    greeted = true;
  }

  private String cause() {
    String known = ending;
    if (known != null) {
      return known;
    }
    try {
      if (process.waitFor(2, TimeUnit.SECONDS)) {
        listener.join(500);
        return "died with status "
            + process.exitValue()
            + (greeted || lastOutput.isEmpty() ? "" : " (" + lastOutput + ")");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return "stopped answering";
  }

  /** Whether it has ever answered, which shows that the interpreter is one. */
  boolean hasStarted() {
    return greeted;
  }

  boolean isAlive() {
    return ending == null && process.isAlive();
  }

  long lastUsed() {
    return lastUsed;
  }

  /** Ends the process if its request has taken too long. One thread calls this at every tick. */
  void watch() {
    Call current = call;
    if (current == null) {
      return;
    }
    current.millis += TICK_MILLIS;
    double limit = current.timeout.orElse((double) DEFAULT_TIMEOUT);
    if (current.caller.isInterrupted()) {
      end("was stopped");
    } else if (current.millis - TICK_MILLIS >= limit * 1000) {
      end(
          "hung: no answer within the timeout of "
              + BigDecimal.valueOf(limit).stripTrailingZeros().toPlainString()
              + " s");
    } else if (current.timeout.isEmpty() && current.millis % 2000 == 0) {
      Optional<Duration> cpu = cpu();
      boolean idle = cpu.isPresent() && cpu.get().minus(current.cpu).abs().compareTo(PROGRESS) < 0;
      current.idleMillis = idle ? current.idleMillis + 2000 : 0;
      current.cpu = idle ? current.cpu : cpu.orElse(Duration.ZERO);
      if (current.idleMillis >= IDLE_SECONDS * 1000L) {
        end("hung: it did nothing for " + IDLE_SECONDS + " s");
      }
    }
  }

  private Optional<Duration> cpu() {
    return Stream.concat(Stream.of(process.toHandle()), process.descendants())
        .flatMap(member -> member.info().totalCpuDuration().stream())
        .reduce(Duration::plus);
  }

  /** Ends the process and all that it has started, and waits for that. */
  void end(String how) {
    if (ending == null) {
      ending = how;
    }
    if (process.isAlive()) {
      List<ProcessHandle> started = process.descendants().toList();
      process.toHandle().destroyForcibly();
      started.forEach(ProcessHandle::destroyForcibly);
      process.onExit().completeOnTimeout(process, 5, TimeUnit.SECONDS).join();
    }
  }
}
