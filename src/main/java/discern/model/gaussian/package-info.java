/** Classifiers that take each class for a Gaussian: the discriminant analyses. */
package discern.model.gaussian;
