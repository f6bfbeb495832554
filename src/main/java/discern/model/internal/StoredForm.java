package discern.model.internal;

import discern.config.ForeignCode;
import discern.config.Place;
import java.util.Optional;

/** The record that a model file holds in place of a rule or transform that is not plain numbers. */
public interface StoredForm {
  /** A rule or transform that is saved in another form. */
  interface Owner {
    StoredForm stored();
  }

  /**
   * The rule or transform again.
   *
   * @param code what may run the user's code; empty unless the user has allowed that
   * @param place the model file, for refusals
   */
  Object restore(Optional<ForeignCode> code, Place place);
}
