/** Flat Parquet tables, written and read without starting Spark SQL. */
package discern.io.parquet;
