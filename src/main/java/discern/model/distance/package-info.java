/** Classifiers that go by the distance to training rows or to their means. */
package discern.model.distance;
