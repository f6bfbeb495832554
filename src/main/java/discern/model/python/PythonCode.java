package discern.model.python;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import discern.api.Internal;
import discern.config.ForeignCode;
import discern.config.Place;
import discern.config.Settings;
import discern.config.internal.ForeignMethod;
import discern.config.internal.RecordingReader;
import discern.data.RandomKey;
import java.io.Serializable;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The user's consent to run a study's Python, and that code as it was when the study was read. The
 * driver gathers it, and it travels with the study, so every worker runs the bytes that were
 * hashed.
 */
@Internal
public final class PythonCode implements ForeignCode, RecordingReader {
  private static final long serialVersionUID = 1;

  private final UUID run = UUID.randomUUID();
  private final List<String> interpreters;
  private final String home;
  private final transient @Nullable Function<String, Optional<UserFile>> finder;
  private final Map<String, UserFile> files = new ConcurrentHashMap<>();

  /** The user's own modules by name, for each list of folders that they are imported from. */
  private final Map<List<String>, Map<String, UserFile>> modules = new ConcurrentHashMap<>();

  private final Map<String, String> hashes = new ConcurrentHashMap<>();

  /** The key that each file has in the hashes, by its full path. */
  private final Map<String, String> names = new ConcurrentHashMap<>();

  // By factory, as the study writes it.
  private final Map<String, Map<String, String>> reached = new ConcurrentHashMap<>();
  private final Map<String, ForeignMethod.Description> descriptions = new ConcurrentHashMap<>();

  private final Map<String, String> versions = new ConcurrentHashMap<>();
  private final Set<String> checked = ConcurrentHashMap.newKeySet();
  private transient volatile @Nullable String traceback;

  /** A file of the user's, by its full path. */
  public record UserFile(String path, byte[] contents) implements Serializable {}

  /**
   * Nothing is started until a pipeline asks for Python.
   *
   * @param interpreters each machine uses the first of these that it has
   * @param home the study's folder
   * @param finder gives the file that a study names so
   */
  public PythonCode(
      List<String> interpreters, String home, Function<String, Optional<UserFile>> finder) {
    this.interpreters = List.copyOf(interpreters);
    this.home = home;
    this.finder = finder;
  }

  /** That of the study that some settings are part of, or a refusal if there is no consent. */
  static PythonCode of(Settings settings) {
    if (settings.catalogue().foreignCode().orElse(null) instanceof PythonCode code) {
      return code;
    }
    throw settings.refuse(
        "this pipeline runs Python code, which can do anything that you can. If you trust it, name an interpreter with --python, such as --python python3.");
  }

  String home() {
    return home;
  }

  WorkerPool workers() {
    return WorkerPool.of(run, interpreters);
  }

  /** A file that the study names. It is read once. */
  UserFile read(String name, Place place) {
    return files.computeIfAbsent(
        name,
        key -> {
          UserFile file =
              Optional.ofNullable(finder)
                  .flatMap(find -> find.apply(name))
                  .orElseThrow(() -> place.refuse(name + ": no such file in " + home + "."));
          enter(name.endsWith(".pkl") ? name : relative(file.path()).orElse(name), file);
          return file;
        });
  }

  private Optional<String> relative(String path) {
    String inside = home.endsWith("/") ? home : home + "/";
    return path.startsWith(inside)
        ? Optional.of(path.substring(inside.length()))
        : Optional.empty();
  }

  private void enter(String name, UserFile file) {
    String hash = HexFormat.of().formatHex(RandomKey.sha256().digest(file.contents()));
    // Two folders outside the study's may have a module of this name.
    String key = hashes.getOrDefault(name, hash).equals(hash) ? name : file.path();
    hashes.put(key, hash);
    names.put(file.path(), key);
  }

  /** Has a worker import a target, unless it has. The reply may be an error. */
  Optional<WorkerMessage> load(Worker worker, EstimatorFactory target) throws Worker.Lost {
    Map<String, UserFile> own = modules.getOrDefault(target.folders(), Map.of());
    if (worker.loaded.getOrDefault(target.id(), -1) == own.size()) {
      return Optional.empty();
    }
    ObjectNode request = WorkerMessage.asking("load").put("factory", target.id());
    ArrayNode folders =
        request
            .putObject("target")
            .put("kind", target.kind())
            .put("module", target.module())
            .put("name", target.name())
            .put("path", target.path())
            .put("code", target.code())
            .putArray("folders");
    target.folders().forEach(folders::add);
    ObjectNode sources = request.putObject("sources");
    own.forEach(
        (name, file) ->
            sources.putObject(name).put("path", file.path()).put("code", file.contents()));
    WorkerMessage reply = worker.ask(request, null, Optional.empty());
    if (reply.head().has("error")) {
      return Optional.of(reply);
    }
    worker.loaded.put(target.id(), sources.size());
    return Optional.empty();
  }

  /** Refuses a method that cannot be made, and records the code that it depends on. */
  void check(PythonMethod method) {
    String key = keyOf(method);
    if (checked.contains(key)) {
      return;
    }
    JsonNode reply = describe(method, checked.add(method.target().id()));
    if (reply.has("error")) {
      throw method.refuse(reply);
    }
    Map<String, UserFile> own =
        modules.computeIfAbsent(method.target().folders(), folders -> new ConcurrentHashMap<>());
    reply
        .path("sources")
        .fieldNames()
        .forEachRemaining(
            name -> {
              JsonNode source = reply.path("sources").path(name);
              String path = source.path("path").asText().replace('\\', '/');
              UserFile file =
                  new UserFile(path, Base64.getDecoder().decode(source.path("code").asText()));
              boolean named = files.values().stream().anyMatch(other -> other.path().equals(path));
              if (own.putIfAbsent(name, file) == null && !named) {
                enter(
                    relative(path)
                        .orElse(
                            name.replace('.', '/')
                                + (path.endsWith("/__init__.py") ? "/__init__.py" : ".py")),
                    file);
              }
            });
    reply
        .path("versions")
        .fieldNames()
        .forEachRemaining(name -> versions.put(name, reply.path("versions").path(name).asText()));
    noteDependencies(method, reply);
    Map<String, String> libraries = new TreeMap<>();
    reply
        .path("libraries")
        .fieldNames()
        .forEachRemaining(name -> libraries.put(name, reply.path("libraries").path(name).asText()));
    descriptions.put(
        key, new ForeignMethod.Description(reply.path("description").asText(), libraries));
    checked.add(key);
  }

  private static String keyOf(PythonMethod method) {
    return method.title() + method.isStep() + method.parameters();
  }

  /** That of a method that has been checked. */
  ForeignMethod.Description description(PythonMethod method) {
    return Objects.requireNonNull(descriptions.get(keyOf(method)));
  }

  private void noteDependencies(PythonMethod method, JsonNode reply) {
    Map<String, String> own = new TreeMap<>();
    // A pickle or a pipeline file counts as a whole.
    Optional.ofNullable(files.get(method.title()))
        .map(file -> names.get(file.path()))
        .ifPresent(name -> own.put(name, hashes.get(name)));
    JsonNode modules = reply.path("reached");
    modules
        .fieldNames()
        .forEachRemaining(
            path ->
                own.put(
                    names.getOrDefault(path.replace('\\', '/'), path),
                    modules.path(path).asText()));
    reached.put(method.title(), own);
  }

  private JsonNode describe(PythonMethod method, boolean first) {
    for (int attempt = 1; ; attempt++) {
      Worker worker = workers().take();
      try {
        Optional<WorkerMessage> failure = load(worker, method.target());
        return failure.isPresent()
            ? failure.get().head()
            : worker
                .ask(method.request("describe").put("first", first), null, Optional.empty())
                .head();
      } catch (Worker.Lost lost) {
        workers().requireRunning();
        if (attempt == PythonFit.ATTEMPTS) {
          throw worker.hasStarted()
              ? method
                  .place()
                  .refuse(
                      method.title() + ": Python " + lost.getMessage() + " while it imported this.")
              : workers().refuse("this is no working Python; it " + lost.getMessage() + ".");
        }
      } finally {
        worker.turn.unlock();
      }
    }
  }

  @Override
  public RecordingReader.Reply readRecording(String path, boolean withSamples) {
    Worker worker = workers().take();
    try {
      ObjectNode request =
          WorkerMessage.asking("read").put("path", path).put("samples", withSamples);
      WorkerMessage reply = worker.ask(request, null, Optional.empty());
      return new RecordingReader.Reply(reply.head(), reply.values());
    } catch (Worker.Lost lost) {
      workers().requireRunning();
      if (!worker.hasStarted()) {
        throw workers().refuse("this is no working Python; it " + lost.getMessage() + ".");
      }
      return new RecordingReader.Reply(
          WorkerMessage.JSON.createObjectNode().put("error", "Python " + lost.getMessage()),
          new double[0]);
    } finally {
      worker.turn.unlock();
    }
  }

  void noteTraceback(String text) {
    traceback = text;
  }

  /** That of the latest exception in the user's code on this machine. */
  public Optional<String> lastTraceback() {
    return Optional.ofNullable(traceback);
  }

  @Override
  public Map<String, String> hashes() {
    return new TreeMap<>(hashes);
  }

  @Override
  public Map<String, String> hashesReachedBy(String factory) {
    return reached.getOrDefault(factory, Map.of());
  }

  @Override
  public Map<String, String> versions() {
    return new TreeMap<>(versions);
  }

  @Override
  public void close() {
    workers().close();
  }
}
