/**
 * Checks for leaks and duplicates, which would let a classifier score well on noise.
 *
 * <p>Only certain evidence changes a split. Coarse values repeat by chance, so copies must be at
 * least ten times as many as chance would give. Shared samples are at least 16 equal values, in two
 * samples or more. A filter's reach is the lag up to which it makes white noise correlated. Labels
 * come in runs if neighbours agree at least a quarter of the way from chance to always, and by 3.3
 * standard errors, or if hardly any label stands alone. The checks run once for each subject, and
 * their time grows no faster than the data.
 */
package discern.study.internal.audit;
