package discern.model;

import discern.data.Epochs;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Training data that is known by each class's moments, summed over subjects or over the partitions
 * of a DataFrame. Its rows are too many to copy, so selections and affine steps act on the moments.
 */
class SummedData extends MomentData {
  private final Supplier<List<Moments>> perClass;

  SummedData(
      Epochs header,
      long[] counts,
      Supplier<Moments> pooled,
      Supplier<List<Moments>> perClass,
      @Nullable Supplier<Epochs> rows) {
    super(header, counts, pooled, rows);
    this.perClass = Lazy.of(perClass);
  }

  @Override
  final Moments ofClass(int label) {
    return perClass.get().get(label).leading(features());
  }

  @Override
  final TrainingData select(int[] features) {
    return changed(epochs -> selected(epochs, features), moments -> moments.select(features));
  }

  @Override
  final TrainingData after(Affine affine, Training training) {
    return changed(epochs -> LabelBlinding.apply(affine, epochs), affine::apply);
  }

  private TrainingData changed(UnaryOperator<Epochs> ofRows, UnaryOperator<Moments> ofMoments) {
    SummedData before = this;
    return new SummedData(
        ofRows.apply(header),
        counts,
        () -> ofMoments.apply(moments()),
        () -> perClass.get().stream().map(ofMoments).toList(),
        hasRows() ? () -> ofRows.apply(rows()) : null) {
      @Override
      Stream<Epochs> parts() {
        return before.parts().map(ofRows);
      }
    };
  }
}
