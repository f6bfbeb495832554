/** Helpers for the wording of messages and reports. */
package discern.config.internal;
