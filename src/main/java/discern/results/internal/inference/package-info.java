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
 * </ul>
 */
package discern.results.internal.inference;
