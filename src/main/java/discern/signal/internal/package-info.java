/** The filters and the resampling that prepare whole recordings. */
package discern.signal.internal;
