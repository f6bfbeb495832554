package discern.model.python;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Node;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.config.YamlReader;
import discern.config.internal.citations.Works;
import discern.model.Classifier;
import discern.model.ClassifierPlugin;
import java.nio.charset.StandardCharsets;

/** A pipeline in the YAML format of MOABB's benchmarks. */
@AutoService(Plugin.class)
@Internal
public final class MoabbPipeline implements ClassifierPlugin {
  private static final Parameter<String> FILE =
      Parameter.required("file", Type.text(), "The pipeline's file, from the study's folder.");

  @Override
  public Declaration declaration() {
    return Declaration.of(
            "moabb",
            "A pipeline file of MOABB's, with its `param_grid`. Needs `--python`.",
            FILE,
            PythonMethod.FLATTEN,
            PythonMethod.TIMEOUT)
        .phrased(
            PythonMethod.PHRASE + ", from a pipeline file of MOABB [1]{file|}", Works.JAYARAM_2018);
  }

  @Override
  public Classifier configure(Settings settings) {
    PythonCode code = PythonCode.of(settings);
    Node written = settings.written(FILE.name()).orElseThrow();
    String name = settings.get(FILE);
    Node root =
        YamlReader.file(
            new String(code.read(name, written.place()).contents(), StandardCharsets.UTF_8), name);
    if (!(root instanceof Node.Mapping file
            && file.get("pipeline").orElse(root) instanceof Node.Sequence steps)
        || steps.items().isEmpty()) {
      throw root.place().refuse("a pipeline file of MOABB's lists its steps under 'pipeline'.");
    }
    for (Node step : steps.items()) {
      if (!(step instanceof Node.Mapping entry
          && entry.get("name").isPresent()
          && entry.get("from").isPresent())) {
        throw step.place().refuse("each step needs 'name' and 'from': a class and its module.");
      }
    }
    PythonMethod method =
        PythonMethod.of(
            settings, EstimatorFactory.ofMoabb(code), PythonValues.ofMoabb(root), false, written);
    return new PythonMethod.AsClassifier(method, isForFilterBanks(file));
  }

  private static boolean isForFilterBanks(Node.Mapping file) {
    return file.get("paradigms").orElse(file) instanceof Node.Sequence paradigms
        && !paradigms.items().isEmpty()
        && paradigms.items().stream()
            .allMatch(
                name -> name instanceof Node.Scalar own && own.text().startsWith("FilterBank"));
  }
}
