/** Reads what each class was shown. */
package discern.io.internal.stimuli;
