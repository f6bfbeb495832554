package discern.model;

import discern.api.Internal;
import discern.api.Supported;
import discern.config.Catalogue;
import discern.config.Node;
import discern.model.internal.online.Adapting;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Steps and then a classifier. If all are linear, so is the rule that it learns.
 *
 * @param classifierDefinition equal for classifiers that do the same
 */
@Supported
public record Pipeline(List<Stage> stages, Classifier classifier, String classifierDefinition)
    implements Classifier {

  /** The pipeline that a list of names describes; see {@link Tuning} for values left open. */
  public static Pipeline read(Node node, Catalogue catalogue) {
    if (Tuning.isAskedFor(node)) {
      return Tuning.read(node, catalogue);
    }
    List<Node> entries = node instanceof Node.Sequence list ? list.items() : List.of(node);
    if (entries.isEmpty() || node.isNull()) {
      throw node.place().refuse("a pipeline needs at least a classifier, such as [lda].");
    }
    List<Stage> stages = Stage.read(entries.subList(0, entries.size() - 1), catalogue);
    Node last = entries.get(entries.size() - 1);
    String name = Catalogue.use("classifier", last).key();
    if (catalogue.has(StepPlugin.class, name) && !catalogue.has(ClassifierPlugin.class, name)) {
      throw last.place()
          .refuse("'" + name + "' is a step; end the pipeline with a classifier, such as lda.");
    }
    Catalogue.Configured<Classifier> classifier =
        catalogue.configure(ClassifierPlugin.class, "classifier", last);
    if (classifier.value() instanceof TransferClassifier
        && stages.stream().anyMatch(stage -> stage.step() instanceof Pooling)) {
      throw last.place()
          .refuse(
              "'"
                  + name
                  + "' keeps the sources apart from the subject's own trials, so remove pool-subjects before it.");
    }
    return new Pipeline(
        stages, Stage.placed(classifier, Classifier.class, stages), Stage.definitionOf(classifier));
  }

  /** Text that is equal for pipelines that do the same. */
  public String definition() {
    return Stream.concat(stages.stream().map(Stage::definition), Stream.of(classifierDefinition))
        .collect(Collectors.joining(", ", "[", "]"));
  }

  /** The leading steps that learn nothing. */
  public List<Stage> fixedStages() {
    return stages.stream().takeWhile(stage -> stage.step() instanceof FixedStep).toList();
  }

  /** What remains after {@link #fixedStages}. */
  public Pipeline learningPart() {
    return from(fixedStages().size());
  }

  /** This pipeline without the steps before an index. */
  @Internal
  public Pipeline from(int index) {
    return new Pipeline(stages.subList(index, stages.size()), classifier, classifierDefinition);
  }

  /** Whether any part of it learns from sources, where a protocol gives some. */
  public boolean usesSources() {
    return parts().anyMatch(part -> part instanceof Pooling || part instanceof TransferClassifier);
  }

  /** Whether its classifier learns from each source by itself, and so needs every class in each. */
  @Internal
  public boolean keepsSourcesApart() {
    return parts().anyMatch(part -> part instanceof TransferClassifier);
  }

  /** Whether a step has been asked to learn from the test rows, without their labels. */
  public boolean readsTestRows() {
    return parts().anyMatch(part -> part instanceof Adaptation step && step.readsTestRows());
  }

  /** Whether it learns from the earlier test epochs as it scores them, in order of time. */
  public boolean adapts() {
    return parts().anyMatch(part -> part instanceof Adapting);
  }

  /** Whether all its steps and its classifier have declared {@link NeedsOnlyMoments}. */
  public boolean needsOnlyMoments() {
    return classifier instanceof NeedsOnlyMoments
        && stages.stream().allMatch(stage -> stage.step() instanceof NeedsOnlyMoments);
  }

  /** The steps and the classifier, with those of every candidate. */
  private Stream<Object> parts() {
    return Stream.concat(
        stages.stream().map(Stage::step),
        classifier instanceof Tuning tuning
            ? tuning.candidates().stream().flatMap(Pipeline::parts)
            : Stream.of(classifier));
  }

  @Override
  public Rule fit(Training training) {
    if (!hasEveryClass(training) && !usesSources() && !Stage.mayLackClasses(classifier)) {
      training.requireEveryClass();
    }
    return fitFrom(0, training);
  }

  private static boolean hasEveryClass(Training training) {
    for (int label = 0; label < training.classes().size(); label++) {
      if (training.count(label) == 0) {
        return false;
      }
    }
    return true;
  }

  private Rule fitFrom(int index, Training training) {
    if (index == stages.size()) {
      return fitClassifier(training);
    }
    Stage.Fitted fitted = stages.get(index).fit(training);
    Rule rule = fitFrom(index + 1, fitted.output());
    return fitted.transform() == Pooling.STEP ? rule : rule.after(fitted.transform());
  }

  /** Fits the classifier alone, on what the steps have made. */
  @Internal
  public Rule fitClassifier(Training training) {
    if (classifier instanceof TransferClassifier<?> transfer) {
      return training.context.sources().fit(transfer, classifierDefinition, training);
    }
    if (!Stage.mayLackClasses(classifier)) {
      training.requireEveryClass();
    }
    return classifier.fit(training);
  }
}
