/** Generators of data that know their own population. */
package discern.simulate;
