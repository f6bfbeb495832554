package discern.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import discern.config.Catalogue;
import discern.config.Place;
import discern.config.Settings;
import discern.config.Type;
import discern.config.YamlReader;
import discern.data.Epochs;
import discern.data.Layout;
import discern.io.Contents;
import discern.io.Event;
import discern.io.Location;
import discern.io.Storage;
import discern.io.internal.keys.StimulusKeys;
import discern.io.parquet.Column;
import discern.linalg.Matrix;
import discern.model.Pipeline;
import discern.model.Training;
import discern.predict.internal.FittedModel;
import discern.predict.internal.LiveScorer;
import discern.predict.internal.MemoryInput;
import discern.predict.internal.ModelDescription;
import discern.predict.internal.ModelFile;
import discern.predict.internal.ModelFit;
import discern.predict.internal.ModelText;
import discern.predict.internal.PredictionTable;
import discern.predict.internal.Predictions;
import discern.predict.internal.Predictor;
import discern.predict.internal.ScoredEpochs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Answers the Python package's requests about models and their streams. */
final class ModelRequests {

  private ModelRequests() {}

  /** A model with its Python workers, which end when the model is freed. */
  private record Loaded(FittedModel model, PythonOption python) implements AutoCloseable {
    @Override
    public void close() {
      python.close();
    }
  }

  static void load(EngineCall call) {
    Location file = locate(call.get("path").asText());
    PythonOption python = new PythonOption(call.get("python").textValue());
    FittedModel model;
    try {
      model = new ModelFile(file, call.get("name").asText()).load(python.allowFor(file));
    } catch (RuntimeException e) {
      python.close();
      throw e;
    }
    ModelDescription about = model.description();
    call.hold("model", new Loaded(model, python));
    put(call, "classes", about.classes());
    put(call, "channels", about.input().channels());
    put(call, "lines", ModelText.lines(about));
    put(call, "warnings", model.warnings());
    call.reply()
        .put("sample_rate", about.input().sampleRate())
        .put("takes_rows", about.epoch().length() == 1);
  }

  static void save(EngineCall call) {
    ModelFile.write(model(call), locate(call.get("path").asText()));
  }

  /** Fits a pipeline on the epochs {@code samples}, and saves the model. */
  static void fit(EngineCall call) {
    int[] shape = call.shape("samples");
    Layout layout =
        new Layout(
            given(call, "channels", ModelRequests::texts).orElse(Layout.numbered(shape[1])),
            shape[2],
            call.get("sample_rate").asDouble(),
            call.get("start").asDouble());
    Catalogue catalogue = Catalogue.load();
    Epochs epochs =
        Epochs.of(
            samples(call).features(),
            layout,
            Arrays.stream(call.longs("labels")).mapToInt(Math::toIntExact).toArray(),
            classes(call, catalogue, layout.sampleRate()));
    Pipeline pipeline =
        Pipeline.read(
            YamlReader.value(call.get("pipeline").asText(), new Place("pipeline", 0)), catalogue);
    ModelFile.write(
        ModelFit.onArrays(pipeline, Training.of(epochs), call.get("seed").asLong(), catalogue),
        locate(call.get("path").asText()));
  }

  /** The classes' names, with their {@code stimuli} if those are given. */
  private static List<String> classes(EngineCall call, Catalogue catalogue, double sampleRate) {
    List<String> names = texts(call.get("classes"));
    return given(call, "stimuli", JsonNode::asText)
        .map(text -> YamlReader.value(text, new Place("stimuli", 0)))
        .map(
            keys ->
                new StimulusKeys(
                    Settings.read(
                        StimulusKeys.DECLARATION,
                        Type.mapping("a dict").read("stimuli", keys),
                        catalogue)))
        .map(keys -> keys.forClasses(names, Optional.empty(), sampleRate).attachedTo(names))
        .orElse(names);
  }

  /** Scores {@code files}, or else {@code samples}. */
  static void predict(EngineCall call) {
    FittedModel model = model(call);
    Predictions all;
    if (call.get("prepared").asBoolean()) {
      all = samples(call).scoreAsPrepared(model);
    } else {
      Predictor predictor =
          new Predictor(
              model,
              texts(call.get("events")),
              given(call, "every", JsonNode::asDouble),
              texts(call.get("set")));
      List<String> files = texts(call.get("files"));
      files.forEach(file -> predictor.add(Storage.fromEnvironment().locate(file), file));
      if (files.isEmpty()) {
        predictor.add(contents(call, model), call.get("name").asText());
      }
      all = predictor.predict();
    }
    putRows(call, List.of(all.rows()));
    put(call, "dropped", all.dropped());
    put(call, "warnings", all.warnings());
    ArrayNode selections = call.reply().putArray("selections");
    all.selections().forEach(own -> selections.add(String.join(" ", own.selected())));
  }

  private static Contents contents(EngineCall call, FittedModel model) {
    MemoryInput samples = samples(call);
    List<Contents.Channel> channels = new ArrayList<>(samples.channels(model, signal(call)));
    // MNE says of each channel what it holds.
    for (int c = 0; c < call.get("kinds").size(); c++) {
      Contents.Channel own = channels.get(c);
      String kind = call.get("kinds").get(c).asText();
      channels.set(
          c,
          kind.equals("stim")
              ? own.asTrigger()
              : new Contents.Channel(
                  own.name(), own.sampleRate(), call.get("units").get(c).asText(), false));
    }
    List<Event> events = new ArrayList<>();
    for (JsonNode mark : call.get("marks")) {
      Map<String, String> fields = new HashMap<>();
      mark.path("fields")
          .fieldNames()
          .forEachRemaining(key -> fields.put(key, mark.path("fields").path(key).asText()));
      double onset =
          mark.has("sample")
              ? mark.path("sample").asDouble() / channels.get(0).sampleRate()
              : mark.path("onset").asDouble();
      events.add(
          Event.at(onset, mark.path("duration").asDouble(), "")
              .withNames(texts(mark.path("names")))
              .withType(mark.path("type").asText())
              .withFields(fields));
    }
    return call.get("continuous").asBoolean()
        ? samples.asRecording(model, channels, events)
        : samples.asEpochs(model, channels, events, given(call, "start", JsonNode::asDouble));
  }

  static void stream(EngineCall call) {
    call.hold("stream", new LiveScorer(model(call), signal(call)));
  }

  /** Gives a stream its next chunk, or ends it. */
  static void push(EngineCall call) {
    LiveScorer stream = call.held("stream", LiveScorer.class);
    synchronized (stream) {
      if (call.get("finish").asBoolean()) {
        putRows(call, stream.finish());
      } else {
        int[] shape = call.shape("samples");
        Matrix chunk = Matrix.of(shape[0], shape[1], call.doubles("samples"));
        putRows(call, stream.push(chunk, call.longs("events")));
      }
      put(call, "dropped", stream.dropped());
      put(call, "warnings", stream.warnings());
    }
  }

  private static void putRows(EngineCall call, List<ScoredEpochs> batches) {
    ArrayNode tables = call.reply().putArray("tables");
    for (ScoredEpochs batch : batches) {
      PredictionTable table = PredictionTable.of(batch);
      tables
          .addObject()
          .putPOJO("columns", table.columns().stream().map(Column::name).toList())
          .putPOJO("rows", table.rows());
    }
  }

  private static LiveScorer.Options signal(EngineCall call) {
    return new LiveScorer.Options(
        given(call, "channels", ModelRequests::texts),
        given(call, "sample_rate", JsonNode::asDouble),
        given(call, "unit", JsonNode::asText),
        given(call, "every", JsonNode::asDouble));
  }

  private static MemoryInput samples(EngineCall call) {
    int[] shape = call.shape("samples");
    return new MemoryInput(call.doubles("samples"), shape[0], shape[1], shape[2]);
  }

  private static FittedModel model(EngineCall call) {
    return call.held("model", Loaded.class).model();
  }

  private static Location locate(String path) {
    return Storage.fromEnvironment().local(path);
  }

  private static <T> Optional<T> given(EngineCall call, String name, Function<JsonNode, T> read) {
    return Optional.of(call.get(name))
        .filter(node -> !node.isNull() && !node.isMissingNode())
        .map(read);
  }

  private static List<String> texts(JsonNode list) {
    List<String> texts = new ArrayList<>();
    list.forEach(item -> texts.add(item.asText()));
    return texts;
  }

  private static void put(EngineCall call, String name, Object value) {
    call.reply().putPOJO(name, value);
  }
}
