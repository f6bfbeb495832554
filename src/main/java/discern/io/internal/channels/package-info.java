/** Chooses the channels that become features. */
package discern.io.internal.channels;
