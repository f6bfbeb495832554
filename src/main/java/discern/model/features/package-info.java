/** Steps that turn signals into features. */
package discern.model.features;
