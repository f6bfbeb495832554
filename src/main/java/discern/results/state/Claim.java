package discern.results.state;

import discern.api.Internal;
import discern.config.InputException;
import discern.io.Location;
import discern.results.ResultFolder;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/**
 * A lock on a result folder, so that only one driver writes to it. Object stores have neither file
 * locks nor exclusive creation, so a driver writes a file of its own and then looks for those of
 * others.
 *
 * <p>A driver that was taken for dead may yet wake up. It cannot publish then: it stages a file,
 * checks its claim and renames the file, while its successor removes the claim, then all that is
 * staged, and only then reads the rows.
 */
@Internal
public final class Claim implements AutoCloseable {
  /** How long a driver on another machine may be silent before it counts as dead. */
  private static final Duration SILENCE = Duration.ofSeconds(20);

  private static final int BEATS_PER_SILENCE = 10;
  private static final int ATTEMPTS = 4;
  private static final String BEAT = "+beat";
  private static final Set<ClaimOwner> OF_THIS_PROCESS = ConcurrentHashMap.newKeySet();

  private final ResultFolder folder;
  private final Location claims;
  private final ClaimOwner self;
  private final Duration silence;

  /** The folder and those around it that did not exist, from the innermost on. */
  private final List<Location> made = new ArrayList<>();

  private final ScheduledExecutorService heart =
      Executors.newSingleThreadScheduledExecutor(
          beats -> {
            Thread thread = new Thread(beats, "discern-claim");
            thread.setDaemon(true);
            return thread;
          });
  private boolean beating;

  private Claim(ResultFolder folder, ClaimOwner self, Duration silence) {
    this.folder = folder;
    this.claims = folder.state("claims");
    this.self = self;
    this.silence = silence;
    for (Location own = folder.root(); !own.exists() && !made.contains(own); own = own.parent()) {
      made.add(own);
    }
  }

  /** Claims a folder, or refuses if a live driver has. */
  public static Claim take(ResultFolder folder) {
    return take(folder, ClaimOwner.current(), SILENCE);
  }

  static Claim take(ResultFolder folder, ClaimOwner self, Duration silence) {
    Claim claim = new Claim(folder, self, silence);
    OF_THIS_PROCESS.add(self);
    try {
      claim.contend();
      folder.clearStaging();
      claim.startBeating();
      return claim;
    } catch (RuntimeException e) {
      claim.close();
      throw e;
    }
  }

  /** The file that exists for as long as the claim holds. */
  public Location file() {
    return fileOf(self);
  }

  public void requireHeld() {
    if (!file().exists()) {
      throw new InputException(
          folder.root()
              + ": this folder was removed, or another run has taken it over, so this run stops.");
    }
  }

  private void contend() {
    for (int attempt = 1; ; attempt++) {
      file().write(new byte[0]);
      List<ClaimOwner> rivals =
          claims.list().stream()
              .flatMap(file -> ClaimOwner.parse(file.name()).stream())
              .filter(other -> !other.equals(self))
              .toList();
      Optional<ClaimOwner> live = rivals.stream().filter(this::isLive).findFirst();
      if (live.isEmpty()) {
        requireHeld();
        rivals.forEach(this::remove);
        return;
      }
      file().delete();
      if (attempt == ATTEMPTS || beatOf(live.get()).exists()) {
        throw new InputException(
            "%s: another run is writing to this folder (process %s on %s). Wait for it or stop it, or name another folder with --out."
                .formatted(folder.root(), live.get().pid(), live.get().host()));
      }
      // The other started at the same moment, and may have given way too.
      pause(ThreadLocalRandom.current().nextLong(20, 200));
    }
  }

  private boolean isLive(ClaimOwner other) {
    if (other.machine().equals(self.machine())) {
      return other.pid() == self.pid() ? OF_THIS_PROCESS.contains(other) : other.isRunning();
    }
    // Both times are the file system's, so the machines' clocks need not agree.
    Optional<Instant> last = lastSign(other);
    Duration silent =
        last.flatMap(then -> file().modified().map(now -> Duration.between(then, now)))
            .orElse(silence);
    long end =
        System.nanoTime() + silence.minus(silent.isNegative() ? Duration.ZERO : silent).toNanos();
    while (System.nanoTime() < end && fileOf(other).exists()) {
      pause(silence.toMillis() / (4 * BEATS_PER_SILENCE));
      if (!lastSign(other).equals(last)) {
        return fileOf(other).exists();
      }
    }
    return false;
  }

  private Optional<Instant> lastSign(ClaimOwner other) {
    return beatOf(other).modified().or(() -> fileOf(other).modified());
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A beat handles its own failure.
  private void startBeating() {
    synchronized (this) {
      beating = true;
    }
    beat();
    long period = silence.toMillis() / BEATS_PER_SILENCE;
    heart.scheduleWithFixedDelay(this::beat, period, period, TimeUnit.MILLISECONDS);
  }

  /** A beat has a file of its own: rewriting the claim would bring back one that was revoked. */
  private synchronized void beat() {
    try {
      if (beating && file().exists()) {
        beatOf(self).write(new byte[0]);
      }
    } catch (UncheckedIOException missed) {
      // The next beat tries again; a lasting fault stops the run when it publishes.
    }
  }

  private Location fileOf(ClaimOwner owner) {
    return claims.child(owner.fileName());
  }

  private Location beatOf(ClaimOwner owner) {
    return claims.child(owner.fileName() + BEAT);
  }

  private void remove(ClaimOwner owner) {
    fileOf(owner).delete();
    beatOf(owner).delete();
  }

  private static void pause(long milliseconds) {
    try {
      Thread.sleep(milliseconds);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("the run was interrupted", e);
    }
  }

  /**
   * Gives the folder up, and removes the folders that were made for this claim if nothing came of
   * it.
   */
  @Override
  public synchronized void close() {
    heart.shutdown();
    try {
      if (beating && file().exists()) {
        folder.clearStaging();
      }
      remove(self);
      if (claims.deleteIfEmpty() && claims.parent().deleteIfEmpty()) {
        for (Location own : made) {
          if (!own.deleteIfEmpty()) {
            break;
          }
        }
      }
    } catch (UncheckedIOException unreachable) {
      // A claim that is left behind counts as dead from now on.
    } finally {
      beating = false;
      OF_THIS_PROCESS.remove(self);
    }
  }
}
