package discern.results.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.config.InputException;
import discern.io.Location;
import discern.io.Storage;
import discern.results.ResultFolder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClaimTest {
  private static final Duration SILENCE = Duration.ofSeconds(2);

  private ResultFolder folder;

  @BeforeEach
  void locate(@TempDir Path path) {
    folder = new ResultFolder(Storage.fromEnvironment().local(path.resolve("out").toString()));
  }

  @Test
  void aSecondDriverIsRefusedUntilTheFirstIsDone() {
    try (Claim first = Claim.take(folder)) {
      folder.staged("part").write(new byte[1]);
      assertRefused();
      first.requireHeld();
      assertThat(folder.staged("part").exists()).isTrue();
    }
    Claim.take(folder).close();
    assertThat(folder.root().exists()).isFalse();
  }

  @Test
  void aDriverOnAnotherMachineIsKnownByItsHeartbeat() {
    try (Claim remote = Claim.take(folder, elsewhere(), SILENCE)) {
      assertRefused();
      remote.requireHeld();
    }
  }

  @Test
  void aClaimOfAProcessThatHasEndedIsTakenOver() {
    ClaimOwner self = ClaimOwner.current();
    long parent = ProcessHandle.current().parent().orElseThrow().pid();
    // The id has since gone to another process.
    assertTakenOver(new ClaimOwner(parent, "1" + self.start(), self.machine(), "a", self.host()));
    assertTakenOver(new ClaimOwner(Integer.MAX_VALUE, "1", self.machine(), "a", self.host()));
  }

  @Test
  void aSilentDriverOnAnotherMachineIsTakenOver() {
    assertTakenOver(elsewhere());
  }

  @Test
  void aDriverThatWasTakenForDeadCannotGoOn() {
    try (Claim sleeper = Claim.take(folder, elsewhere(), Duration.ofDays(1))) {
      try (Claim successor = Claim.take(folder, ClaimOwner.current(), Duration.ofMillis(100))) {
        folder.staged("part").write(new byte[1]);
        assertThatThrownBy(sleeper::requireHeld).hasMessageContaining("taken it over");
        sleeper.close();
        successor.requireHeld();
        assertThat(folder.staged("part").exists()).isTrue();
      }
    }
  }

  @Test
  void ofDriversThatStartTogetherNoTwoHoldTheFolder() {
    List<CompletableFuture<Claim>> racers =
        IntStream.range(0, 4)
            .mapToObj(
                i ->
                    CompletableFuture.supplyAsync(
                        () -> Claim.take(folder), task -> new Thread(task).start()))
            .toList();
    List<Claim> winners = new ArrayList<>();
    for (CompletableFuture<Claim> racer : racers) {
      racer
          .handle(
              (claim, refusal) ->
                  claim == null
                      ? assertThat(refusal).hasCauseInstanceOf(InputException.class)
                      : winners.add(claim))
          .join();
    }
    assertThat(winners).hasSize(1);
    winners.get(0).requireHeld();
    winners.get(0).close();
  }

  private static ClaimOwner elsewhere() {
    return new ClaimOwner(7, "1", "other", "a", "node-2");
  }

  private void assertRefused() {
    assertThatThrownBy(() -> Claim.take(folder))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("another run is writing to this folder");
  }

  private void assertTakenOver(ClaimOwner dead) {
    Location left = folder.state("claims").child(dead.fileName());
    left.write(new byte[0]);
    folder.staged("half").write(new byte[1]);
    try (Claim claim = Claim.take(folder, ClaimOwner.current(), Duration.ofMillis(200))) {
      claim.requireHeld();
      assertThat(left.exists()).isFalse();
      assertThat(folder.staged("half").exists()).isFalse();
    }
  }
}
