/** What a study can measure of a fitted rule. */
package discern.study.metric;
