package discern.model.features;

import discern.api.Internal;
import discern.config.Catalogue;
import discern.config.Node;
import discern.data.Epochs;
import discern.model.ClassifierPlugin;
import discern.model.FixedStep;
import discern.model.Stage;
import discern.model.Step;
import discern.model.StepPlugin;
import discern.model.Training;
import discern.model.Transform;
import java.util.ArrayList;
import java.util.List;

/** Steps one after another, without a classifier. No steps leave epochs as they are. */
@Internal
public record Chain(List<Stage> stages) implements Step {
  /** The steps of a list, or the one step, at a node. */
  public static Chain read(Node node, Catalogue catalogue) {
    List<Node> steps = node instanceof Node.Sequence list ? list.items() : List.of(node);
    for (Node step : steps) {
      String name = Catalogue.use("step", step).key();
      if (catalogue.has(ClassifierPlugin.class, name) && !catalogue.has(StepPlugin.class, name)) {
        throw step.place().refuse("'" + name + "' is a classifier, but only steps belong here.");
      }
    }
    return new Chain(Stage.read(steps, catalogue));
  }

  /** Whether no step learns anything. */
  boolean isFixed() {
    return stages.stream().allMatch(stage -> stage.step() instanceof FixedStep);
  }

  /** Applies a chain that {@link #isFixed}. */
  Epochs applyFixed(Epochs epochs) {
    Epochs result = epochs;
    for (Stage stage : stages) {
      result = ((FixedStep) stage.step()).forLayout(result.layout()).apply(result);
    }
    return result;
  }

  @Override
  public Transform fit(Training training) {
    return fitted(training).transform();
  }

  /** The steps' joint transform, and the training set after it. */
  public Stage.Fitted fitted(Training training) {
    List<Transform> transforms = new ArrayList<>();
    Training output = training;
    for (Stage stage : stages) {
      Stage.Fitted next = stage.fit(output);
      transforms.add(next.transform());
      output = next.output();
    }
    return new Stage.Fitted(new InTurn(List.copyOf(transforms)), output);
  }

  private record InTurn(List<Transform> transforms) implements Transform {
    @Override
    public Epochs apply(Epochs epochs) {
      Epochs result = epochs;
      for (Transform transform : transforms) {
        result = transform.apply(result);
      }
      return result;
    }
  }
}
