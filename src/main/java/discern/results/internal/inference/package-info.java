/**
 * Means, intervals, tests and calibration costs, from the stored scores.
 *
 * <p>docs/statistics.md gives the methods. Beyond that:
 *
 * <ul>
 *   <li>Wilcoxon's test leaves zeros out. It is exact for up to 50 subjects without ties or zeros,
 *       and otherwise normal, corrected for ties and not for continuity. Differences that agree to
 *       10⁻¹² of the largest score are ties, as p would otherwise depend on the order of summation.
 *       Where the ranks lean one way and the mean the other, neither pipeline is better.
 *   <li>With random subsets, the jackknife's V is that of the mean over the first 100. The term n/P
 *       is lowered by the share of s² that the test trials explain, since V has that already. A sum
 *       of two variances has Satterthwaite's degrees of freedom.
 *   <li>Between two sizes, a learning curve's band narrows only if their errors are independent, as
 *       under Monte Carlo without common draws.
 *   <li>In Stouffer's sum, a sign-flip p of 1 counts as 1 − 2⁻ⁿ, as in MOABB, and a p of 0 as 2 ×
 *       10⁻³⁰⁸.
 *   <li>A correlation between tests on one subject's fixed test set comes from its blocks and from
 *       the training subsets, each weighted by its part of the error. Two folds use their blocks.
 *   <li>On a fixed test set, a metric other than accuracy can rest on a rare class, so that class's
 *       count limits its degrees of freedom. A metric that needs the fitted rule or the training
 *       set has no interval or test there.
 *   <li>Identical scores have p = 1, and the same difference in all n units has p = 2/2ⁿ. Such ties
 *       among folds or subjects may be luck, so the interval then comes from the test trials. Two
 *       pipelines that agree on every trial are equivalent, however few the trials are.
 *   <li>After failed fits, means may cover different splits. The leader is therefore the pipeline
 *       whose smallest paired lead is the largest.
 *   <li>Where Student's interval and the test over subjects disagree, the answer quotes the p-value
 *       alone.
 *   <li>The whole curve of a run to a precision uses the repetitions that all sizes have.
 *   <li>The joint adjustment flips each subject's sign in all tests at once, or above 20 subjects
 *       that of its rank. For t tests it rotates the units, in 20 batches if there are more. Up to
 *       14 subjects it counts every choice of signs. Otherwise it makes 8,192 seeded draws, and in
 *       very large families as few as 1,024.
 *   <li>Against chance, folds multiply the known variance by up to 1.55, and by 1.8 for AUC. Trials
 *       that overlap or come in groups get the jackknife's variance. Class errors, users' metrics,
 *       and Monte Carlo with 30 repetitions or without {@code test-size} get Student's test.
 *   <li>Single subjects' means can put a curve above chance too, at a fifth of Simes's level. Data
 *       sets combined must pass with all their means together.
 * </ul>
 */
package discern.results.internal.inference;
