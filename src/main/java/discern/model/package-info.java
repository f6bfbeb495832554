/** What steps and classifiers are, and what they share: class moments and linear rules. */
package discern.model;
