package discern.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapred.JobConf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HiddenHadoopDefaultsTest {
  /** Only core-default.xml says which class serves s3a://. */
  private static String connector() {
    return new Configuration().get("fs.s3a.impl");
  }

  @Test
  void aThreadThatWasStartedMeanwhileSeesTheDefaultsAfterwards() throws Exception {
    ClassLoader own = Thread.currentThread().getContextClassLoader();
    CompletableFuture<String> seen = new CompletableFuture<>();
    Thread task;
    try (HiddenHadoopDefaults hidden = HiddenHadoopDefaults.fromThisThread()) {
      assertThat(connector()).isNull();
      assertThat(new JobConf().get("mapreduce.task.io.sort.mb")).isNull();
      task = new Thread(() -> seen.complete(connector()));
    }
    task.start();
    assertThat(seen.get()).endsWith("S3AFileSystem");
    assertThat(Thread.currentThread().getContextClassLoader()).isSameAs(own);
  }

  @Test
  void aSiteWithSettingsOfItsOwnKeepsTheDefaults(@TempDir Path site) throws Exception {
    Files.writeString(site.resolve("core-site.xml"), "<configuration/>");
    Thread thread = Thread.currentThread();
    ClassLoader own = thread.getContextClassLoader();
    thread.setContextClassLoader(new URLClassLoader(new URL[] {site.toUri().toURL()}, own));
    try (HiddenHadoopDefaults hidden = HiddenHadoopDefaults.fromThisThread()) {
      assertThat(connector()).endsWith("S3AFileSystem");
    } finally {
      thread.setContextClassLoader(own);
    }
  }
}
