// The embedded tables, and how their values are written.

const embedded = JSON.parse(document.getElementById("data").textContent);
const { outline, tables: stored, curves: storedCurves } = embedded;

/** Rows have no prototype, because a grid axis may have any name. */
function withNamedRows(table) {
  const named = (values) => {
    const row = Object.create(null);
    table.columns.forEach((column, c) => (row[column] = values[c]));
    return row;
  };
  return { ...table, rows: table.rows.map(named) };
}

const filled = stored.filter((table) => table.rows.length > 0);
const tables = new Map(filled.map((table) => [table.name, withNamedRows(table)]));

const rowsOf = (name) => tables.get(name)?.rows ?? [];
const distinct = (values) => [...new Set(values)];
const valuesOf = (rows, column) => distinct(rows.map((row) => row[column]));
const keyOf = (row, columns) => JSON.stringify(columns.map((column) => row[column] ?? null));
const varying = (rows, columns) => columns.filter((column) => valuesOf(rows, column).length > 1);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const goalOf = (metric) => outline.measures.find((measure) => measure.name === metric)?.goal;

/** The rows that agree in some columns, in order of first appearance. */
function groups(rows, columns) {
  const found = new Map();
  for (const row of rows) {
    const key = keyOf(row, columns);
    if (!found.has(key)) {
      found.set(key, []);
    }
    found.get(key).push(row);
  }
  return [...found.values()];
}

/** Whether some subject has several training sizes in one cell. */
const hasCurves = groups(rowsOf("summary"), [...outline.axes, "subject"]).some(
  (curve) => valuesOf(curve, "train_size").length > 1,
);

/** The columns that tell settings apart. A size that merely follows from the subject does not. */
const settingColumns = [...outline.axes, "subject", ...(hasCurves ? ["train_size"] : [])];

/** A table's rows over whole curves, which have no size. Without curves they would repeat the others. */
const overallRows = (name) => (hasCurves ? rowsOf(`overall_${name}`) : []);

/** The study's data sets, if it has any. Their column is the first axis. */
const datasets = outline.datasets ?? [];

/** The data set that the page shows with its subjects, or null for all of them side by side. */
let shownDataset = null;

const datasetsWithMeans = new Set(valuesOf(rowsOf("summary_across_subjects"), "dataset"));

/** The rows of the data set that is shown. Side by side, each has only its overall rows. */
function inView(rows) {
  if (datasets.length < 2) {
    return rows;
  }
  if (shownDataset != null) {
    return rows.filter((row) => row.dataset === shownDataset);
  }
  const overall = rows.filter((row) => row.subject == null || !datasetsWithMeans.has(row.dataset));
  return overall
    .map((row) => Object.assign(Object.create(null), row, { subject: null }))
    .sort((a, b) => datasets.indexOf(a.dataset) - datasets.indexOf(b.dataset));
}

/** The summaries of a metric; those over all subjects come first, and have no subject. */
function scoresOf(metric) {
  const all = [...rowsOf("summary_across_subjects"), ...rowsOf("summary")];
  return inView(all.filter((row) => row.metric === metric));
}

/** Of the summaries that pass a test, the one with the best mean; over all subjects if there is such. */
function bestRow(metric, passes) {
  const sign = goalOf(metric) === "lower" ? -1 : 1;
  return scoresOf(metric)
    .filter((row) => row.mean != null && passes(row))
    .sort((a, b) => (a.subject != null) - (b.subject != null) || sign * (b.mean - a.mean))[0];
}

/** The name of a column that gives way to a grid axis, by a _ at its end. */
const added = (name) =>
  outline.axes.some((axis) => axis.toLowerCase() === name) ? added(`${name}_`) : name;

const [verdictColumn, smallestColumn, neededColumn] = ["verdict", "smallest_difference", "count_needed"].map(added);

/** Folders of release 0.1.0 lack this column, and may have an axis of its name. */
const chanceColumn = tables.get("summary")?.columns.find((name) => name === added("chance"));
const chanceOf = (row) => (chanceColumn == null ? null : row[chanceColumn]);

const withMinus = (text) => text.replaceAll("-", "−");

/** A value to four digits, or a whole number in full. */
function number(value) {
  if (Number.isInteger(value) || Math.abs(value) >= 1000) {
    return withMinus(Math.round(value).toLocaleString("en-US"));
  }
  const tiny = Math.abs(value) < 1e-4;
  return withMinus(tiny ? value.toExponential(1) : value.toPrecision(4));
}

function withInterval(value, low, high) {
  return number(value) + (low == null ? "" : ` (${number(low)} to ${number(high)})`);
}

function metricName(metric) {
  return metric === "auc" ? "AUC" : metric.replaceAll("_", " ").replace(/^bayes /, "Bayes ");
}

function columnName(column) {
  return column === "train_size" ? "training trials" : column;
}

/** A row's value in a column, as it stands in a title. */
function phrase(row, column) {
  if (column === "subject") {
    return row.subject == null ? "all subjects" : `subject ${row.subject}`;
  }
  if (column === "dataset" && datasets.length > 0) {
    return row.dataset ?? "all data sets";
  }
  if (column === "train_size") {
    return row.train_size == null ? "the whole curve" : `${row.train_size} trials`;
  }
  return `${column} = ${row[column]}`;
}

const titleOf = (row, columns) => columns.map((column) => phrase(row, column)).join(", ");
