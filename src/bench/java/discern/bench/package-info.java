/** The Java side of the benchmark. */
package discern.bench;
