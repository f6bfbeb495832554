/**
 * How each row of scores depends on its test trials.
 *
 * <p>{@code influence/} has the keys of {@code scores/}, {@code test_trials}, {@code rarest_trials}
 * and, per metric, each test block's jackknife value as big-endian doubles in Base64. It covers the
 * first 100 repetitions of every protocol but Monte Carlo.
 */
package discern.results.internal.influence;
