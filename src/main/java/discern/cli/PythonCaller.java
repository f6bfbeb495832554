package discern.cli;

import discern.config.Node;
import discern.config.Place;
import discern.config.Type;
import discern.config.YamlReader;
import discern.io.Location;
import discern.io.Storage;
import discern.study.StudyFile;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * The data and pipelines that {@code discern.run} in Python adds to a study.
 *
 * @param request its keys {@code folder}, {@code inputs}, {@code data} and {@code pipelines}
 */
record PythonCaller(Node.Mapping request) {
  /** The keys of a data block that say where in its own files things are. */
  private static final List<String> OF_OTHER_FILES =
      List.of(
          "source",
          "task",
          "signal",
          "events",
          "event-samples",
          "events-file",
          "label-file",
          "axes",
          "encoding",
          "decimal",
          "header",
          "onsets",
          "streams",
          "trigger",
          "windows");

  /** Those of them that apply to MNE's Raw as well. */
  private static final List<String> OF_RECORDINGS = List.of("events", "trigger", "windows");

  static PythonCaller read(Location file) {
    Place place = new Place("discern.run", 0);
    return new PythonCaller(
        Type.mapping("a mapping")
            .read(
                file.name(),
                YamlReader.value(new String(file.readAll(), StandardCharsets.UTF_8), place)));
  }

  /** Where the live estimators are. */
  List<Location> inputs(Storage storage) {
    return request.get("inputs").map(path -> storage.local(path.text())).stream().toList();
  }

  StudyFile applyTo(StudyFile study) {
    Node.Mapping root = study.root();
    if (request.get("data").orElse(null) instanceof Node.Mapping data) {
      Node.Mapping written = block(root, "data");
      if (written.get("simulate").isPresent()) {
        written = new Node.Mapping(List.of(), data.place());
      }
      if (written.get("files").isPresent()) {
        written = written.without("label").without("test");
        boolean isRecording = data.get("files").orElseThrow().text().endsWith("_raw.fif");
        for (String key : OF_OTHER_FILES) {
          written = isRecording && OF_RECORDINGS.contains(key) ? written : written.without(key);
        }
      }
      // The study's own `label` or `session` may name another column of the epochs' metadata.
      root = root.with("data", joined(data, written.without("files")));
    }
    if (request.get("pipelines").orElse(null) instanceof Node.Mapping pipelines) {
      root = root.with("pipelines", joined(block(root, "pipelines"), pipelines));
    }
    StudyFile changed = study.withRoot(root);
    return request
        .get("folder")
        .map(path -> changed.withFolder(study.folder().storage().local(path.text())))
        .orElse(changed);
  }

  private Node.Mapping block(Node.Mapping root, String key) {
    return root.get(key)
        .filter(node -> !node.isNull())
        .map(node -> Type.mapping("a block").read(key, node))
        .orElse(new Node.Mapping(List.of(), request.place()));
  }

  private static Node.Mapping joined(Node.Mapping first, Node.Mapping overriding) {
    Node.Mapping all = first;
    for (Node.Entry entry : overriding.entries()) {
      all = all.with(entry.key(), entry.value());
    }
    return all;
  }
}
