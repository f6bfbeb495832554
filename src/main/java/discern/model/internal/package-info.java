/** What fits share across subjects: their rows and sums, each computed once. */
package discern.model.internal;
