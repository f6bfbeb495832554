/** Tables in delimited text or Parquet, as people save them. */
package discern.io.table;
