/** Built-in generators. */
package discern.simulate.internal;
