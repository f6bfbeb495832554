package discern.config.internal;

import java.io.Serializable;
import java.util.Map;

/**
 * What a plugin makes when it runs code in another language. Only that code can say what it is, and
 * the plugin's phrase has that as {@code {estimator}}.
 */
public interface ForeignMethod {
  /**
   * An estimator in words.
   *
   * @param text its classes, with the settings that differ from their defaults
   * @param versions those of the language and of the libraries that it comes from, by name
   */
  record Description(String text, Map<String, String> versions) implements Serializable {}

  Description description();
}
