package discern.cli;

import com.fasterxml.jackson.databind.JsonNode;
import discern.config.internal.CallerEnvironment;
import discern.linalg.Backend;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The engine that a Python process keeps running. It answers {@link EngineRequests} on standard
 * input and output, and ends when that input does, as it also does if Python is killed.
 */
final class EngineServer {
  /** The only argument of such an engine. */
  static final String COMMAND = "serve";

  private static final int BUFFER_BYTES = 1 << 16;
  private static final long SECOND = 1_000_000_000;
  private static final int IDLE_SECONDS = 10;
  private static final int SECONDS_TO_EXIT = 5;

  private static volatile boolean serving;

  private final DataOutputStream out =
      new DataOutputStream(
          new BufferedOutputStream(new FileOutputStream(FileDescriptor.out), BUFFER_BYTES));
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Map<Long, Answering> running = new ConcurrentHashMap<>();
  private final Map<Long, Object> held = new ConcurrentHashMap<>();
  private final AtomicLong handles = new AtomicLong();
  private final AtomicLong activity = new AtomicLong();
  private volatile boolean retired;

  private EngineServer() {}

  /** Whether this process is such an engine. */
  static boolean isServing() {
    return serving;
  }

  /** Answers requests until the process ends. */
  static void serve() {
    serving = true;
    DataInputStream in =
        new DataInputStream(
            new BufferedInputStream(new FileInputStream(FileDescriptor.in), BUFFER_BYTES));
    System.setIn(InputStream.nullInputStream());
    System.setOut(System.err);
    if (File.separatorChar == '\\') {
      // OpenBLAS's Fortran runtime looks at standard input as it loads, and Windows would make
      // that wait for a read that is under way.
      Backend.name();
    }
    EngineServer server = new EngineServer();
    server.threads.execute(server::shrinkWhenIdle);
    try {
      while (true) {
        server.accept(PipeMessage.read(in));
      }
    } catch (IOException callerHasGone) {
      // That is how it ends.
    } finally {
      server.exit();
    }
  }

  private void accept(PipeMessage message) {
    activity.incrementAndGet();
    switch (message.head().path("do").asText()) {
      case "cancel" -> {
        Answering answering = running.get(message.id());
        if (answering != null) {
          answering.cancel();
        }
      }
      case "release" -> release(message.id());
      case "retire" -> retired = true;
      case "preload" -> Preloading.beforeSpark();
      default -> {
        adopt(message.head().path("caller"));
        Answering answering = new Answering(message);
        running.put(message.id(), answering);
        threads.execute(answering);
      }
    }
    exitIfDone();
  }

  private static void adopt(JsonNode caller) {
    if (caller.isMissingNode()) {
      return;
    }
    Map<String, String> changed = new HashMap<>();
    JsonNode variables = caller.path("changed");
    variables
        .fieldNames()
        .forEachRemaining(name -> changed.put(name, variables.get(name).asText()));
    Set<String> removed = new HashSet<>();
    caller.path("removed").forEach(name -> removed.add(name.asText()));
    new CallerEnvironment(new File(caller.path("folder").asText()), changed, removed).makeCurrent();
  }

  /** A request from its arrival to its reply. */
  private final class Answering implements Runnable {
    private final PipeMessage request;
    private @Nullable Thread thread;
    private boolean cancelled;

    Answering(PipeMessage request) {
      this.request = request;
    }

    synchronized void cancel() {
      cancelled = true;
      if (thread != null) {
        thread.interrupt();
      }
    }

    /** Notes which thread to interrupt, and returns whether the request still stands. */
    private synchronized boolean runOn(@Nullable Thread own) {
      thread = own;
      return !cancelled;
    }

    @Override
    public void run() {
      EngineCall call = new EngineCall(EngineServer.this, request);
      String kind = request.head().path("do").asText();
      try {
        if (!request.isWhole()) {
          throw new OutOfMemoryError();
        }
        if (runOn(Thread.currentThread())) {
          Objects.requireNonNull(EngineRequests.KINDS.get(kind), "no request " + kind).accept(call);
        }
      } catch (Throwable error) { // Python waits for a reply, whatever has happened.
        StringWriter said = new StringWriter();
        int status = Main.report(error, new PrintWriter(said));
        call.message().head().put("status", status).put("error", said.toString().strip());
      }
      runOn(null);
      call.message().head().put("retire", KeptSession.hasStuckTasks());
      send(call.message());
      running.remove(request.id());
      activity.incrementAndGet();
      exitIfDone();
    }
  }

  void send(PipeMessage message) {
    try {
      synchronized (out) {
        message.write(out);
      }
    } catch (IOException callerHasGone) {
      exit();
    }
  }

  long hold(Object value) {
    long handle = handles.incrementAndGet();
    held.put(handle, value);
    return handle;
  }

  Object held(long handle) {
    return Objects.requireNonNull(held.get(handle), "no such handle");
  }

  private void release(long handle) {
    if (held.remove(handle) instanceof AutoCloseable resource) {
      threads.execute(
          () -> {
            try {
              resource.close();
            } catch (Exception e) {
              System.err.println(e);
            }
          });
    }
  }

  /** A full collection has the JVM give the unused part of its heap back to the system. */
  private void shrinkWhenIdle() {
    long seen = 0;
    for (long idleSeconds = 0; ; idleSeconds++) {
      LockSupport.parkNanos(SECOND);
      if (activity.get() != seen || !running.isEmpty()) {
        seen = activity.get();
        idleSeconds = 0;
      }
      // Spark's cleaner acts on what the first collection finds, and the second frees that.
      if (idleSeconds == IDLE_SECONDS || idleSeconds == IDLE_SECONDS + 1) {
        System.gc();
      }
    }
  }

  /** An engine that has been replaced stays for as long as a request or a handle needs it. */
  private void exitIfDone() {
    if (retired && running.isEmpty() && held.isEmpty()) {
      exit();
    }
  }

  private void exit() {
    threads.execute(
        () -> {
          LockSupport.parkNanos(SECONDS_TO_EXIT * SECOND);
          Runtime.getRuntime().halt(1);
        });
    System.exit(0);
  }
}
