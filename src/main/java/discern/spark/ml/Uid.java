package discern.spark.ml;

import java.io.Serializable;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A stage's identifier. Spark's base classes ask for it in their constructors, before a Java
 * subclass can set a field. Until then it is kept in a thread-local variable.
 */
final class Uid implements Serializable {
  private static final long serialVersionUID = 1;
  private static final ThreadLocal<String> PENDING = new ThreadLocal<>();

  private final String text;

  private Uid(String text) {
    this.text = text;
  }

  static String random(String prefix) {
    return prefix + "_" + UUID.randomUUID().toString().substring(24);
  }

  /** To be called in the arguments of {@code this(...)} or {@code super(...)}. */
  static Uid announce(String text) {
    PENDING.set(text);
    return new Uid(text);
  }

  /** The text of a stage's field, which is null while its base classes are being constructed. */
  static String text(@Nullable Uid field) {
    return field != null ? field.text : PENDING.get();
  }
}
