package discern.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SharedMountsTest {
  private static final String VOLUME =
      "spark.kubernetes.driver.volumes.persistentVolumeClaim.shared.";

  @Test
  void onlyALastingVolumeOrTheUsersWordMakesALocalFolderShared(@TempDir Path folder) {
    Properties settings = new Properties();
    Path out = folder.resolve("shared/out");
    assertThat(SharedMounts.isShared(out, settings)).isFalse();
    settings.setProperty(VOLUME + "mount.path", folder.resolve("shared").toString());
    assertThat(SharedMounts.isShared(out, settings)).isTrue();
    assertThat(SharedMounts.isShared(folder.resolve("shared2/out"), settings)).isFalse();
    settings.setProperty(VOLUME + "options.claimName", "OnDemand");
    assertThat(SharedMounts.isShared(out, settings)).isFalse();
    settings.setProperty(SharedMounts.VOUCHED, "true");
    assertThat(SharedMounts.isShared(out, settings)).isTrue();
  }
}
