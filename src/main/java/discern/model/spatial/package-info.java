/** Covariances between channels, and the spatial filters that are learnt from them. */
package discern.model.spatial;
