package discern.model.python;

import discern.config.InputException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The workers of one run on this machine. A thread keeps to the one that it had last, and a new one
 * starts only when all are busy, so there is at most one for each task that runs at a time.
 */
final class WorkerPool {
  private static final Map<UUID, WorkerPool> OF_RUN = new ConcurrentHashMap<>();

  /** The executors of a caller's session never hear that a run has ended. */
  private static final Duration UNUSED = Duration.ofMinutes(2);

  /** Linux ends a worker with the thread that started it, so this one lasts as long as the JVM. */
  private static final ScheduledExecutorService KEEPER =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "discern-python");
            thread.setDaemon(true);
            thread.setContextClassLoader(null);
            return thread;
          });

  private final List<String> interpreters;

  /** Each worker, and the thread that it last began a fit for. */
  private final Map<Worker, Thread> users = new LinkedHashMap<>();

  private @Nullable Future<?> watching;
  private volatile boolean closed;

  private WorkerPool(List<String> interpreters) {
    this.interpreters = interpreters;
  }

  static WorkerPool of(UUID run, List<String> interpreters) {
    return OF_RUN.computeIfAbsent(run, key -> new WorkerPool(interpreters));
  }

  /** A worker whose turn this thread holds. */
  Worker take() {
    while (true) {
      requireRunning();
      Optional<Worker> free = free();
      Worker worker = free.isPresent() ? free.get() : start();
      if (worker.isAlive() || free.isEmpty()) {
        return worker;
      }
      worker.turn.unlock();
    }
  }

  private synchronized Optional<Worker> free() {
    users.keySet().removeIf(worker -> !worker.isAlive());
    Thread self = Thread.currentThread();
    // The times change as threads go on working, so they are read once.
    Map<Worker, Long> order = new HashMap<>();
    users.forEach(
        (worker, user) ->
            order.put(worker, user.equals(self) ? Long.MIN_VALUE : worker.lastUsed()));
    for (Map.Entry<Worker, Long> entry :
        order.entrySet().stream().sorted(Map.Entry.comparingByValue()).toList()) {
      if (entry.getKey().turn.tryLock()) {
        users.put(entry.getKey(), self);
        return Optional.of(entry.getKey());
      }
    }
    return Optional.empty();
  }

  private Worker start() {
    Worker worker;
    try {
      worker = CompletableFuture.supplyAsync(this::launch, KEEPER).join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof InputException refusal ? refusal : e;
    }
    synchronized (this) {
      if (closed) {
        worker.end("was stopped");
      }
      worker.turn.lock();
      users.put(worker, Thread.currentThread());
      if (watching == null) {
        watching =
            KEEPER.scheduleWithFixedDelay(
                this::watch, Worker.TICK_MILLIS, Worker.TICK_MILLIS, TimeUnit.MILLISECONDS);
      }
    }
    return worker;
  }

  private Worker launch() {
    for (String interpreter : interpreters) {
      try {
        return new Worker(interpreter);
      } catch (IOException e) {
        // The next may be the one that this machine has.
        if (Files.isRegularFile(Path.of(interpreter)) && Files.isExecutable(Path.of(interpreter))) {
          throw refuse("it cannot be started: " + e.getMessage());
        }
      }
    }
    throw refuse(
        "no such program. Name a Python interpreter, such as python3 or .venv/bin/python.");
  }

  InputException refuse(String cause) {
    return new InputException("--python " + interpreters.get(0) + ": " + cause);
  }

  private void watch() {
    for (Worker worker : living()) {
      worker.watch();
      if (System.nanoTime() - worker.lastUsed() > UNUSED.toNanos() && worker.turn.tryLock()) {
        try {
          worker.end("was stopped");
        } finally {
          worker.turn.unlock();
        }
      }
    }
  }

  /** The workers that there are. Once there are none, the watch ends. */
  private synchronized List<Worker> living() {
    users.keySet().removeIf(worker -> !worker.isAlive());
    if (users.isEmpty() && watching != null) {
      watching.cancel(false);
      watching = null;
    }
    return List.copyOf(users.keySet());
  }

  /** A fit that was cut short by the run's end is no failed fit, and must not become a row. */
  void requireRunning() {
    if (closed || Thread.currentThread().isInterrupted()) {
      throw new UncheckedIOException(
          "The run was stopped during a fit in Python.", new InterruptedIOException());
    }
  }

  void close() {
    closed = true;
    living().forEach(worker -> worker.end("was stopped"));
  }
}
