// Grid axes along which scores form a line, and the stretches of a line that are above chance.

/** An axis with more values than these is too long for a tile or a tick at each. */
const LONG_AXIS = 12;

/** By name. Folders of release 0.2.0 and before have none, and only their numeric axes are lines. */
const lineAxes = new Map(
  groups(rowsOf("line_axes"), ["axis"]).map((values) => [
    values[0].axis,
    { ...values[0], positions: new Map(values.map((row) => [row.value ?? row.position, row.position])) },
  ]),
);

/** The axis that moves a window through the epoch, if there is one. */
const timeAxis = [...lineAxes.values()].find((axis) => axis.over_time)?.axis;

const positionOf = (row, column) => lineAxes.get(column)?.positions.get(row[column]) ?? row[column];
const axisTitle = (column) => lineAxes.get(column)?.label ?? columnName(column);

/** What `curvePanels` needs to know of the column that runs across. */
const alongOptions = (column) => ({ xName: axisTitle(column), linear: column === timeAxis });

/** The axis of time, or else a long one, if some rows vary along it. */
const longAxisOf = (rows) =>
  varying(rows, [...lineAxes.keys()])
    .sort((a, b) => (b === timeAxis) - (a === timeAxis))
    .find((axis) => axis === timeAxis || valuesOf(rows, axis).length > LONG_AXIS);

const [stretchAxis, stretchFirst, stretchLast, stretchP] = ["axis", "first", "last", "p_adjusted"].map(added);

/** The stretches {from, to, tip} above chance of the line that a summary lies on. */
function stretchesOf(summary, along) {
  const columns = [...settingColumns.filter((column) => column !== along), "pipeline", "metric"];
  const key = keyOf(summary, columns);
  const near = rowsOf("above_chance").filter((row) => row[stretchAxis] === along && row.pipeline === summary.pipeline);
  return inView(near)
    .filter((row) => keyOf(row, columns) === key)
    .map((row) => {
      const [from, to] = [row[stretchFirst], row[stretchLast]];
      const where = withMinus(distinct([from, to]).join(" to "));
      return { from, to, tip: [row.pipeline, `above chance at ${where}`, `adjusted p = ${number(row[stretchP])}`] };
    });
}

/** What the bars under a line mean, if the means of a metric can have any. */
function stretchesCaption(metric) {
  const tested = lineAxes.size > 0 && scoresOf(metric).some((row) => row[added("p_chance")] != null);
  return tested
    ? `Along ${[...lineAxes.keys()].join(" or ")}, a bar under the panel marks a stretch above chance. ` +
        "The risk that a line has a bar over mere noise is 2.5 %, but a bar's ends are approximate." +
        (outline.several_subjects ? " The bar is about these subjects, and the interval about others like them." : "")
    : "";
}
