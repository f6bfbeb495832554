package discern.cli;

import java.io.FilterWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.function.ToIntFunction;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Reports a command's outcome to whoever started the process: by the exit status or, under YARN, by
 * an exception.
 */
final class ProcessExit {
  private ProcessExit() {}

  /**
   * Runs a command, which prints its faults to the writer that it is given, and returns a status.
   */
  static void after(String[] args, PrintWriter err, ToIntFunction<PrintWriter> command) {
    if (SparkSessions.isInYarn()) {
      inYarn(args, err, command);
      return;
    }
    int status = command.applyAsInt(err);
    if (status != 0) {
      System.exit(status);
    }
  }

  /**
   * YARN fails a driver that exits, or has not started Spark within 100 s. What the driver throws,
   * spark-submit prints.
   */
  private static void inYarn(String[] args, PrintWriter err, ToIntFunction<PrintWriter> command) {
    StringWriter said = new StringWriter();
    PrintWriter both =
        new PrintWriter(
            new FilterWriter(err) {
              @Override
              public void write(String text, int offset, int length) throws IOException {
                super.write(text, offset, length);
                said.write(text, offset, length);
              }
            },
            true);
    int status;
    if (List.of(args).contains("run")) {
      status = command.applyAsInt(both);
    } else {
      JavaSparkContext idle = SparkSessions.startIdle();
      try {
        status = command.applyAsInt(both);
      } finally {
        idle.close();
      }
    }
    if (status != 0) {
      IllegalStateException failure = new IllegalStateException(said.toString().strip());
      failure.setStackTrace(new StackTraceElement[0]);
      throw failure;
    }
  }
}
