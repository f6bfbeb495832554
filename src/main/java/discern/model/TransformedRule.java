package discern.model;

import discern.data.Epochs;
import discern.linalg.Matrix;
import discern.model.internal.online.Adaptive;

/** A rule that is applied to a transform's output. */
record TransformedRule(Transform transform, Rule rule) implements Rule, Adaptive<Rule> {
  @Override
  public Rule start() {
    return new TransformedRule(
        Adaptive.session(Transform.class, transform), Adaptive.session(Rule.class, rule));
  }

  @Override
  public Matrix scores(Epochs epochs) {
    return rule.scores(transform.apply(epochs));
  }

  @Override
  public Scored score(Epochs epochs) {
    return rule.score(transform.apply(epochs));
  }
}
