/** Linear classifiers for event-related potentials that use the channel × time structure. */
package discern.model.erp;
