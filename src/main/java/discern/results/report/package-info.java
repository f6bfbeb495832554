/** The offline report: one HTML file, made from a result folder's derived tables alone. */
package discern.results.report;
