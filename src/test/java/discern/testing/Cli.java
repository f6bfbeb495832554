package discern.testing;

import static org.assertj.core.api.Assertions.assertThat;

import discern.cli.Main;
import discern.linalg.Backend;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** A finished command, run in this JVM. */
public record Cli(int status, String out, String err) {
  public static Cli run(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = Arrays.stream(args).map(Object::toString).toArray(String[]::new);
    int status = Main.execute(new PrintWriter(out), new PrintWriter(err), words);
    // A command chooses the BLAS for its whole process, which here goes on to other tests.
    Backend.choose(Backend.Choice.AUTO);
    return new Cli(status, out.toString(), err.toString());
  }

  /** Writes {@code study.yaml} into a folder. */
  public static Path study(Path folder, String yaml) {
    try {
      return Files.writeString(folder.resolve("study.yaml"), yaml);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Cli succeeded() {
    assertThat(status).as(err).isZero();
    return this;
  }

  /** The one message with which the input was refused. */
  public String refusal() {
    assertThat(status).as(out + err).isEqualTo(2);
    assertThat(err).doesNotContain("\tat ");
    return err.strip();
  }
}
