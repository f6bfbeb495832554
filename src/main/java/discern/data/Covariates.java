package discern.data;

import discern.api.Supported;
import discern.linalg.Matrix;
import java.util.List;

/**
 * Named values that are recorded with each epoch but are not features, such as EOG power or
 * reaction time. There is a row per epoch.
 */
@Supported
public record Covariates(List<String> names, Matrix values) {
  public static Covariates none(int epochs) {
    return new Covariates(List.of(), Matrix.zeros(epochs, 0));
  }

  public int count() {
    return names.size();
  }

  public Covariates select(int[] rows) {
    return new Covariates(names, values.selectRows(rows));
  }
}
