/** Regularized logistic regression. */
package discern.model.logistic;
