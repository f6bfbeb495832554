/** Keys that several protocols share. */
package discern.study.protocol.internal;
