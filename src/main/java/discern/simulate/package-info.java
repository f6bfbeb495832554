/** Generators of simulated epochs, whose true distribution is known. */
package discern.simulate;
