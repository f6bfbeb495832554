package discern.io.internal.cutting;

import discern.config.Parameter;
import discern.config.Settings;
import discern.io.DataFile;
import discern.linalg.Matrix;
import discern.signal.internal.FilterChain;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** A study's filters. A failure is reported at the key that asks for them. */
record StudyFilters(FilterChain chain, Parameter<?> key, Settings data, DataFile file) {
  /** See {@link FilterChain#at}. */
  UnaryOperator<Matrix> at(double sampleRate, boolean extendsShort) {
    if (sampleRate == 0) {
      throw data.refuse(key, "a filter needs a sample rate, which " + file + " does not have.");
    }
    UnaryOperator<Matrix> filter = orRefuse(() -> chain.at(sampleRate, extendsShort));
    return signal -> orRefuse(() -> filter.apply(signal));
  }

  /** See {@link FilterChain#forward}. */
  UnaryOperator<Matrix> forward(double sampleRate, int channels) {
    return orRefuse(() -> chain.forward(sampleRate, channels));
  }

  private <T> T orRefuse(Supplier<T> work) {
    try {
      return work.get();
    } catch (IllegalArgumentException e) {
      throw data.refuse(key, "for " + file + ", " + e.getMessage());
    }
  }
}
