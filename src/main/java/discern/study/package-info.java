/** The study file, its grid and its cells. */
package discern.study;
