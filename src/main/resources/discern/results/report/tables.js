// Tables on the page and as CSV.

const ROWS_PER_PAGE = 20;
const FEW_ROWS = 8;
const LONG_TEXT = 60;

/** A spreadsheet would run text that starts like a formula, so that gets an apostrophe. */
function csvField(value) {
  if (typeof value !== "string") {
    return String(value ?? "");
  }
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value;
  return `"${inert.replaceAll('"', '""')}"`;
}

function csvButton(name, columns, rows) {
  const lines = () => [columns, ...rows.map((row) => columns.map((column) => row[column]))];
  const text = () => lines().map((line) => `${line.map(csvField).join(",")}\r\n`);
  return downloadButton("Download CSV", `${name}.csv`, "text/csv", () => text().join(""));
}

function storedCsvButton(name) {
  const { columns, rows, complete } = tables.get(name);
  return csvButton(complete ? name : `${name}-excerpt`, columns, rows);
}

/** How to show a stored column. Grid values stand as the user wrote them. */
function storedColumn(name, rows) {
  const numeric = rows.some((row) => typeof row[name] === "number");
  const format = numeric && !outline.axes.includes(name) ? number : String;
  return { name, numeric, text: (row) => (row[name] == null ? "" : format(row[name])) };
}

/** A paged table of columns {name, numeric, text(row)}, under a line of controls. */
function tableView(columns, rows, { before = [], after = [], perPage = ROWS_PER_PAGE }) {
  const cell = (tag, column, text) => {
    const className = column.numeric ? "number" : text.length > LONG_TEXT ? "long" : "";
    return element(tag, { className }, text);
  };
  const line = (tag, text) =>
    element("tr", {}, ...columns.map((column) => cell(tag, column, text(column))));
  const body = element("tbody", {});
  const fill = () =>
    body.replaceChildren(...page.value.map((row) => line("td", (column) => column.text(row))));
  const page = pages("Rows", rows, perPage, fill);
  fill();
  const head = element(
    "thead",
    {},
    line("th", (column) => column.name),
  );
  return element(
    "div",
    {},
    element("div", { className: "controls" }, before, page.node, after),
    element("div", { className: "scroll" }, element("table", {}, head, body)),
  );
}

function storedTable(name) {
  const { columns, rows } = tables.get(name);
  const shown = columns.map((column) => storedColumn(column, rows));
  return [excerptNote(name), tableView(shown, rows, { after: storedCsvButton(name) })];
}

/** An analysis's table. Columns with one value go in a line above it, and few rows on their side. */
function analysisTable(name) {
  const { columns: names, rows } = tables.get(name);
  const varied = rows.length > 1 ? varying(rows, names) : names;
  const used = names
    .filter((column) => rows.some((row) => row[column] != null))
    .map((column) => storedColumn(column, rows));
  const columns = used.filter((column) => varied.includes(column.name));
  const constants = used
    .filter((column) => !columns.includes(column))
    .map((column) => `${column.name} = ${column.text(rows[0])}`);
  const before = constants.length > 0 ? caption(`In every row: ${constants.join(", ")}.`) : null;
  const after = storedCsvButton(name);
  if (rows.length > FEW_ROWS || columns.length <= FEW_ROWS) {
    return [before, tableView(columns, rows, { after, perPage: FEW_ROWS })];
  }
  const [first, ...others] = columns;
  const sideways = [
    { name: first.name, text: (column) => column.name },
    ...rows.map((row) => ({
      name: first.text(row),
      numeric: true,
      text: (column) => column.text(row),
    })),
  ];
  return [before, tableView(sideways, others, { after, perPage: others.length })];
}

/** The tables of analyses that have no figure. */
function analysesSection() {
  const drawn = (name) => /^(contrast(s|_summary|_eigenvalues|_weights)|pattern_fits)$/.test(name);
  const parts = outline.analyses
    .filter((name) => tables.has(name) && !drawn(name))
    .flatMap((name) => [element("h3", {}, name), excerptNote(name), ...analysisTable(name)]);
  const hint = "tests of the data itself";
  return parts.length === 0 ? null : section("analyses", { title: "Analyses", hint }, parts);
}

function failuresSection() {
  const { failures, failure_kinds: kinds } = outline;
  if (failures.length === 0) {
    return null;
  }
  const names = ["pipeline", "fits", "train_sizes", "reason"];
  const columns = names.map((name) => storedColumn(name, failures));
  const fits = failures.reduce((sum, failure) => sum + failure.fits, 0);
  const rest = kinds > failures.length ? ` These are the commonest of ${number(kinds)}.` : "";
  return section(
    "failures",
    { title: "Failed fits", hint: `${kinds > failures.length ? "over " : ""}${number(fits)}, with their reasons` },
    caption(`By pipeline and reason. Each is a row of scores/, and counts in no mean.${rest}`),
    tableView(columns, failures, { after: csvButton("failures", names, failures) }),
  );
}

function tablesSection() {
  const folded = [...tables.values()].map(({ name, rows, complete }) => {
    const size = `${complete ? "" : "the first "}${number(rows.length)} rows`;
    const details = element("details", {}, element("summary", {}, `${name} (${size})`));
    const fill = () => details.append(element("div", {}, storedTable(name)));
    details.addEventListener("toggle", fill, { once: true });
    return details;
  });
  const text = "Each is a Parquet folder beside this file. Values here have seven digits.";
  return section("tables", { title: "Tables", hint: "to read, or to save as CSV" }, caption(text), folded);
}
