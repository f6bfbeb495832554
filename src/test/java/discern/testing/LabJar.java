package discern.testing;

import static org.assertj.core.api.Assertions.assertThat;

import discern.config.Plugin;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;

/** Builds a user's jar, such as that of the example in docs/extending.md. */
public final class LabJar {
  private LabJar() {}

  /** The code blocks in one language on a page of the manual. */
  public static List<String> blocks(String page, String language) throws IOException {
    return Pattern.compile("^```" + language + "\n(.*?)^```", Pattern.DOTALL | Pattern.MULTILINE)
        .matcher(Files.readString(Path.of("docs", page + ".md")))
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  public static Path ofTheManual(Path folder) throws IOException {
    return build(folder, blocks("extending", "java"), blocks("extending", "text").get(0));
  }

  public static Path build(Path folder, List<String> sources, String services) throws IOException {
    String classPath = System.getProperty("java.class.path");
    Path classes = folder.resolve("classes");
    Path listing = Files.createDirectories(classes.resolve("META-INF/services"));
    Files.writeString(listing.resolve(Plugin.class.getName()), services);
    List<String> arguments =
        new ArrayList<>(List.of("-proc:none", "-cp", classPath, "-d", classes.toString()));
    for (String source : sources) {
      Matcher name = Pattern.compile("class (\\w+)").matcher(source);
      assertThat(name.find()).isTrue();
      arguments.add(Files.writeString(folder.resolve(name.group(1) + ".java"), source).toString());
    }
    if (!sources.isEmpty()) {
      tool("javac", arguments);
    }
    Path jar = folder.resolve("lab.jar");
    tool("jar", List.of("cf", jar.toString(), "-C", classes.toString(), "."));
    return jar;
  }

  private static void tool(String name, List<String> arguments) {
    StringWriter log = new StringWriter();
    PrintWriter out = new PrintWriter(log, true);
    int status =
        ToolProvider.findFirst(name).orElseThrow().run(out, out, arguments.toArray(String[]::new));
    assertThat(status).as(log.toString()).isZero();
  }
}
