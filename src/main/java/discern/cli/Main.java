package discern.cli;

import discern.api.Internal;
import discern.config.InputException;
import discern.results.RunRecord;
import java.io.File;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The entry point, for the launcher and for spark-submit. */
@Command(
    name = "discern",
    description = "Which EEG classifier, with how many training trials, and how sure is that?",
    footer = "%nExit status: 0 done, 2 the study or data is at fault, 1 anything else.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Main.Version.class)
@Internal
public final class Main {
  private static final String VERBOSE = "--verbose";
  private static final String JARS = "--jars";

  @Option(
      names = VERBOSE,
      scope = ScopeType.INHERIT,
      description = "Show Spark's log, and stack traces.")
  boolean verbose;

  @Option(
      names = JARS,
      split = ",",
      paramLabel = "JAR",
      scope = ScopeType.INHERIT,
      description = "Jars with your own classifiers, steps, generators or metrics.")
  List<String> jars = new ArrayList<>();

  @Option(
      names = "--python",
      paramLabel = "INTERPRETER",
      scope = ScopeType.INHERIT,
      description =
          "Lets a study run its Python code, and read other formats through MNE, with this interpreter, such as python3.")
  @Nullable String interpreter;

  private PythonOption python = new PythonOption(null);

  private Main() {}

  /** What {@code --python} allows a command. */
  static PythonOption python(CommandSpec command) {
    return ((Main) command.root().userObject()).python;
  }

  public static void main(String[] args) {
    List<String> words = List.of(args);
    if (words.equals(List.of(ClassArchive.COMMAND))) {
      ClassArchive.prepare();
      return;
    }
    ClassArchive.prepareAfterExit();
    if (!words.contains(VERBOSE)) {
      LibraryLogs.silence();
    }
    if (words.equals(List.of(EngineServer.COMMAND))) {
      EngineServer.serve();
      return;
    }
    PrintWriter out = writer(System.out, "stdout");
    ProcessExit.after(args, writer(System.err, "stderr"), err -> execute(out, err, args));
  }

  /** Runs a command and returns its exit status. */
  public static int execute(PrintWriter out, PrintWriter err, String... args) {
    Main main = new Main();
    CommandLine line = new CommandLine(main);
    subcommands(args).forEach(line::addSubcommand);
    line.setOut(out).setErr(err).setExpandAtFiles(false).setCaseInsensitiveEnumValuesAllowed(true);
    line.getHelpSectionMap()
        .put(
            CommandLine.Model.UsageMessageSpec.SECTION_KEY_FOOTER_HEADING,
            help -> PluginListing.overview());
    line.setExecutionStrategy(parsed -> main.run(parsed, err));
    line.setExecutionExceptionHandler((error, command, parsed) -> main.fail(error, err));
    try {
      return line.execute(args);
    } catch (OutOfMemoryError e) {
      return main.fail(e, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /** Picocli is slow to read a command's options, so it gets only the one that is named, if any. */
  private static List<Class<?>> subcommands(String[] args) {
    List<Class<?>> all =
        new ArrayList<>(List.of(FitCommand.class, PredictCommand.class, LiveCommand.class));
    ServiceLoader.load(Subcommand.class, Main.class.getClassLoader()).stream()
        .forEach(provider -> all.add(provider.type()));
    for (Class<?> type : all) {
      Command command = type.getAnnotation(Command.class);
      if (args.length > 0 && command != null && command.name().equals(args[0])) {
        return List.of(type);
      }
    }
    return all;
  }

  private int run(CommandLine.ParseResult parsed, PrintWriter err) {
    // An inherited option starts its list anew at each command, so each one's values are gathered.
    List<String> all = new ArrayList<>();
    for (CommandLine.ParseResult level = parsed; level != null; level = level.subcommand()) {
      if (level.hasMatchedOption(JARS)) {
        all.addAll(level.matchedOption(JARS).stringValues());
      }
    }
    try (PythonOption option = new PythonOption(interpreter)) {
      python = option;
      return UserJars.around(all, () -> new CommandLine.RunLast().execute(parsed));
    } catch (InputException | UncheckedIOException e) {
      return fail(e, err);
    }
  }

  private int fail(Throwable error, PrintWriter err) {
    if (verbose) {
      error.printStackTrace(err);
    }
    return report(error, err);
  }

  /** Says what went wrong, and returns the exit status for it. */
  static int report(Throwable error, PrintWriter err) {
    Throwable cause = error;
    while (!(cause instanceof InputException || cause instanceof UncheckedIOException)
        && cause.getCause() != null) {
      cause = cause.getCause();
    }
    if (cause instanceof InputException || cause instanceof UncheckedIOException) {
      err.println(cause.getMessage());
      return cause instanceof InputException ? 2 : 1;
    }
    err.println(
        cause instanceof OutOfMemoryError
            ? "Out of memory. Raise the heap with DISCERN_HEAP=8g, or with spark-submit's memory options."
            : "discern failed: "
                + cause.toString().lines().findFirst().orElse("")
                + "\nRun again with --verbose for details.");
    return 1;
  }

  /** Text goes out as UTF-8, except to a console of Windows, which has a code page of its own. */
  @SuppressWarnings("SystemConsoleNull") // Java 17 has no other test for a terminal.
  private static PrintWriter writer(PrintStream stream, String name) {
    Charset charset = StandardCharsets.UTF_8;
    if (File.separatorChar == '\\') {
      // Java 17 sets this for each stream that is a console, and later ones do not.
      String codePage = System.getProperty("sun." + name + ".encoding");
      if (codePage != null && Charset.isSupported(codePage)) {
        charset = Charset.forName(codePage);
      } else if (codePage == null && System.console() != null) {
        charset = System.console().charset();
      }
    }
    return new PrintWriter(stream, true, charset);
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"discern " + RunRecord.productVersion()};
    }
  }
}
