/**
 * Classifiers of visual evoked potentials, to flicker at a frequency (SSVEP) or by a code (c-VEP).
 */
package discern.model.internal.vep;
