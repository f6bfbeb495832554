package discern.config;

import discern.api.Supported;
import java.util.List;
import java.util.stream.Stream;

/**
 * A name in a study file, what it does in one sentence, and the keys that it takes.
 *
 * @param phrase what a Methods section calls it; empty if that is its name with its settings
 * @param sources the works that the phrase cites
 */
@Supported
public record Declaration(
    String name,
    String summary,
    List<Parameter<?>> parameters,
    String phrase,
    List<Citation> sources) {
  public Declaration(String name, String summary, List<Parameter<?>> parameters) {
    this(name, summary, parameters, "", List.of());
  }

  public static Declaration of(String name, String summary, Parameter<?>... parameters) {
    return new Declaration(name, summary, List.of(parameters));
  }

  /** This declaration with further keys. */
  public Declaration plus(List<Parameter<?>> more) {
    return new Declaration(
        name, summary, Stream.concat(parameters.stream(), more.stream()).toList(), phrase, sources);
  }

  /**
   * This declaration with the noun phrase that stands for it in a Methods section, such as {@code
   * "LDA with {ridge} added to each variance [1]"}. In it,
   *
   * <ul>
   *   <li>{@code [1]} or {@code [1, 2]} cites those of the sources. Any that have no such mark are
   *       cited at the end.
   *   <li>{@code {key}} is a key's value, and a later {@code (s)} is a plural's s unless that is 1.
   *       {@code {key:range}} writes pairs as 8–30, {@code {key:steps}} describes nested steps, and
   *       {@code {key:sets}} several lists of them. Keys that a study sets and the phrase lacks
   *       follow in brackets.
   *   <li>{@code {key|auto:this|unset:that|else}} chooses a text by the key's value, and is empty
   *       if none applies.
   *   <li>{@code {if fact|this|else}} chooses by whether the study has a fact: {@code multiclass},
   *       {@code sources}, a {@code rest} class, or an earlier step of that name. Of several facts,
   *       one is enough.
   * </ul>
   */
  public Declaration phrased(String words, Citation... works) {
    return new Declaration(name, summary, parameters, words, List.of(works));
  }
}
