package discern.model;

import discern.data.Covariates;
import discern.data.Epochs;
import discern.data.Layout;
import discern.model.internal.ClassPowers;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Makes training sets from others, and touches the rows only if it has to. */
final class Derived {
  private Derived() {}

  /** The rows of several subjects, for the fits of one that has {@code own}. */
  static Training ofParts(Parts parts, Training own) {
    Supplier<Epochs> rows = Lazy.of(parts::joined);
    boolean summed = parts.areSummed();
    Training training =
        new Training(
            own.header,
            parts.counts(),
            rows,
            summed
                ? JointStatistics.ofMoments(
                    () -> ClassPowers.moments(parts.powers(), label -> true), rows)
                : JointStatistics.ofRows(rows));
    training.parts = parts;
    if (summed) {
      training.perClass =
          Lazy.of(
              () ->
                  IntStream.range(0, parts.counts().length)
                      .mapToObj(
                          label -> ClassPowers.moments(parts.powers(), other -> other == label))
                      .toList());
    }
    return training.within(own);
  }

  static Training selected(Training base, int[] features) {
    UnaryOperator<Epochs> selection =
        epochs ->
            epochs
                .withFeatures(
                    epochs.features().selectColumns(features), Layout.flat(features.length))
                .withCovariates(Covariates.none(epochs.size()));
    if (base.isSummed()) {
      return summed(base, selection, moments -> moments.select(features));
    }
    Training selected =
        new Training(
            selection.apply(base.header),
            base.counts,
            Lazy.of(() -> selection.apply(base.epochs())),
            base.joint.select(features));
    selected.log = base.log;
    return selected;
  }

  static Training mapped(Training base, Transform transform) {
    if (transform instanceof Foreseen known && known.input() == base) {
      return Training.of(base.withoutFeatures().withFeatures(known.output(), known.layout()))
          .within(base);
    }
    if (transform instanceof Affine affine) {
      if (base.isSummed()) {
        return summed(base, epochs -> LabelBlinding.apply(affine, epochs), affine::apply);
      }
      Supplier<Epochs> rows = Lazy.of(() -> LabelBlinding.apply(affine, base.epochs()));
      Optional<JointStatistics> joint = following(base, affine, rows);
      if (joint.isPresent()) {
        Training mapped = new Training(affine.apply(base.header), base.counts, rows, joint.get());
        mapped.sheared = affine instanceof Shear shear ? new Training.Sheared(base, shear) : null;
        return mapped.within(base);
      }
    }
    return Training.of(LabelBlinding.apply(transform, base.epochs())).within(base);
  }

  /** The statistics after a transform, if those before it give them for less than the rows. */
  private static Optional<JointStatistics> following(
      Training base, Affine affine, Supplier<Epochs> rows) {
    if (affine instanceof Shear shear) {
      return Optional.of(JointStatistics.after(shear, base));
    }
    if (affine instanceof Projection projection) {
      return Optional.of(JointStatistics.ofCentred(() -> projection.apply(base.joint.centred())));
    }
    return affine.reusesMoments() && !base.isWide()
        ? Optional.of(JointStatistics.ofMoments(() -> affine.apply(base.joint.moments()), rows))
        : Optional.empty();
  }

  /** A training set after a change that its classes' moments can follow. */
  private static Training summed(
      Training base, UnaryOperator<Epochs> ofRows, UnaryOperator<Moments> ofMoments) {
    Supplier<List<Moments>> classes = Objects.requireNonNull(base.perClass);
    Supplier<Epochs> rows = base.hasRows() ? Lazy.of(() -> ofRows.apply(base.epochs())) : null;
    Training training =
        new Training(
            ofRows.apply(base.header),
            base.counts,
            rows,
            JointStatistics.ofMoments(() -> ofMoments.apply(base.joint.moments()), rows));
    training.perClass = Lazy.of(() -> classes.get().stream().map(ofMoments).toList());
    return training.within(base);
  }
}
