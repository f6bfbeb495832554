package discern.model;

import static org.assertj.core.api.Assertions.assertThat;

import discern.config.Catalogue;
import discern.config.Plugin;
import discern.data.Epochs;
import discern.linalg.Matrix;
import discern.testing.BuiltInPipelines;
import discern.testing.Fixtures;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What built-in methods learn is plain data, and they need no more than they declare. */
class FittedValuesTest {
  static List<String> pipelines() {
    return BuiltInPipelines.all();
  }

  @Test
  void thePipelinesUseEveryBuiltInMethod() {
    Catalogue catalogue = Catalogue.load();
    assertThat(String.join(" ", pipelines()).split("[^\\w-]+"))
        .containsAll(
            Stream.<Plugin<?>>concat(
                    catalogue.all(StepPlugin.class).stream(),
                    catalogue.all(ClassifierPlugin.class).stream())
                .filter(
                    plugin ->
                        plugin
                            .getClass()
                            .getName()
                            .matches("discern\\.model\\.(?!python)[a-z.]+\\.\\w+"))
                .map(plugin -> plugin.declaration().name())
                .toList());
  }

  @ParameterizedTest
  @MethodSource("pipelines")
  void aFittedPipelineHoldsNoCodeAndNoTrainingSet(String pipeline)
      throws ReflectiveOperationException {
    requirePlain(BuiltInPipelines.fit(pipeline, 3));
  }

  private static void requirePlain(Object value) throws ReflectiveOperationException {
    if (value instanceof Record) {
      for (RecordComponent component : value.getClass().getRecordComponents()) {
        var accessor = component.getAccessor();
        accessor.setAccessible(true);
        requirePlain(accessor.invoke(value));
      }
    } else if (value instanceof Map<?, ?> map) {
      requirePlain(List.copyOf(map.values()));
    } else if (value instanceof Optional<?> optional) {
      requirePlain(optional.stream().toList());
    } else if (value instanceof List<?> list) {
      for (Object item : list) {
        requirePlain(item);
      }
    } else {
      assertThat(value)
          .isInstanceOfAny(
              Number.class,
              Boolean.class,
              String.class,
              Enum.class,
              double[].class,
              int[].class,
              Matrix.class,
              Projection.class);
    }
  }

  @Test
  void aLinearPipelineFoldsIntoOneRule() {
    assertThat(
            BuiltInPipelines.fit(
                "[{crop: [0, 0.5]}, xdawn, {bin-means: 4}, pool-subjects, standardize, regress-out-covariates, lda]",
                2))
        .isInstanceOf(LinearRule.class);
  }

  @ParameterizedTest
  @MethodSource("pipelines")
  void aPipelineNeedsAllRowsExactlyIfItDeclaresNoLess(String text) {
    Pipeline pipeline = Fixtures.pipeline(text);
    Epochs rows = BuiltInPipelines.shown(text, BuiltInPipelines.epochs(400, 2, 1));
    Moments moments = Moments.of(rows.joint(), rows.labels(), 2);
    AtomicInteger joined = new AtomicInteger();
    List<Moments> perClass =
        IntStream.range(0, 2)
            .mapToObj(label -> rows.select(rows.rowsWhere(row -> rows.labels()[row] == label)))
            .map(own -> Moments.of(own.joint(), own.labels(), 2))
            .toList();
    TrainingData summed =
        new SummedData(
            rows.select(new int[0]),
            moments.counts(),
            () -> moments,
            () -> perClass,
            () -> {
              joined.incrementAndGet();
              return rows;
            }) {
          @Override
          Stream<Epochs> parts() {
            return Stream.of(rows);
          }
        };
    pipeline.fit(new Training(summed));
    assertThat(pipeline.needsOnlyMoments()).isEqualTo(joined.get() == 0);
  }
}
