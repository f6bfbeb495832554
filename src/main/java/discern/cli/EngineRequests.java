package discern.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The kinds of request that the Python package can make of the running engine. */
final class EngineRequests {
  /** What answers each kind. An {@code InputException} becomes Python's {@code StudyError}. */
  static final Map<String, Consumer<EngineCall>> KINDS =
      Map.ofEntries(
          Map.entry("command", EngineRequests::command),
          Map.entry("echo", EngineRequests::echo),
          Map.entry("model-load", ModelRequests::load),
          Map.entry("model-save", ModelRequests::save),
          Map.entry("model-fit", ModelRequests::fit),
          Map.entry("model-predict", ModelRequests::predict),
          Map.entry("model-stream", ModelRequests::stream),
          Map.entry("model-push", ModelRequests::push));

  private EngineRequests() {}

  /** Runs a command of the command line, and tells each line of its standard error. */
  private static void command(EngineCall call) {
    call.tell("");
    List<String> words = new ArrayList<>();
    call.get("words").forEach(word -> words.add(word.asText()));
    StringWriter out = new StringWriter();
    StringWriter err =
        new StringWriter() {
          @Override
          public void flush() {
            toString().lines().forEach(call::tell);
            getBuffer().setLength(0);
          }
        };
    int status =
        Main.execute(
            new PrintWriter(out), new PrintWriter(err, true), words.toArray(String[]::new));
    call.reply().put("status", status).put("output", out.toString());
  }

  /**
   * Gives back {@code values}, or the array behind the handle {@code kept}, and keeps it if {@code
   * keep} is true. This tests and times the pipes.
   */
  private static void echo(EngineCall call) {
    call.reply().put("pid", ProcessHandle.current().pid());
    if (call.get("kept").isMissingNode()) {
      call.reply("values", call.doubles("values"), call.shape("values"));
    } else {
      call.reply("values", call.held("kept", double[].class));
    }
    if (call.get("keep").asBoolean()) {
      call.hold("kept", call.doubles("values"));
    }
  }
}
