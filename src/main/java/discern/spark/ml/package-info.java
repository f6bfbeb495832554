/**
 * The Gaussian classifiers and covariate regression as Spark ML stages. One pass over a DataFrame
 * merges its class moments in a tree; the driver then fits on those with the code that studies use.
 *
 * <p>One jar serves Spark 3.5 and 4.x, so nothing here may use a Scala collection or json4s, whose
 * types differ between them.
 */
package discern.spark.ml;
