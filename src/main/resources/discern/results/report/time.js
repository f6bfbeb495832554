// The section on time: accuracy and bit rate against the seconds of each test epoch.

const [epochSeconds, testSeconds, pauseSeconds] = ["epoch_seconds", "test_seconds", "pause"].map(added);
const trialTimes = new Map(rowsOf("trial_times").map((row) => [keyOf(row, outline.axes), row]));

/** The seconds that a training trial of a row's cell takes, if that is known. */
function secondsPerTrial(row) {
  const time = trialTimes.get(keyOf(row, outline.axes));
  return time == null ? null : time[epochSeconds] + time[pauseSeconds];
}

/** The grid axis that gives the protocol's test-seconds, if there is one with several values. */
const secondsAxis = varying([...trialTimes.values()], outline.axes).find((axis) =>
  [...trialTimes.values()].every((row) => row[axis] === row[testSeconds]),
);

function timeFigure(metric) {
  const rows = scoresOf(metric).filter((row) => row.mean != null);
  const columns = settingColumns.filter((column) => column !== secondsAxis);
  const view = figure(`${metric}-by-seconds`, (width) => {
    const panels = page.value.map((own) => ({
      title: titleOf(own[0], varying(rows, columns)),
      lines: scoreLines(own, [], () => false, secondsAxis),
    }));
    const fraction = rows.every((row) => row.mean >= 0 && row.mean <= 1) && metric.includes("accuracy");
    const yName = metric === "bit_rate" ? "bits per minute" : metricName(metric);
    return curvePanels(panels, { width, xName: "seconds of each test epoch", yName, fraction, sharedScale: true });
  });
  const page = pages("Panels", groups(rows, columns), PANELS_PER_PAGE / 2, view.redraw);
  view.setControls(page);
  return rows.length === 0 ? [] : view.nodes;
}

/** Shows the chosen metric, or the first other one if that is the bit rate, and the bit rate below it. */
function timeSection(metric) {
  if (secondsAxis == null) {
    return null;
  }
  const scores = outline.measures.map(({ name }) => name).filter((name) => goalOf(name) !== "none");
  const others = scores.filter((name) => name !== "bit_rate");
  const shown = [others.includes(metric) ? metric : others[0], "bit_rate"].filter((name) => scores.includes(name));
  const text = [
    "Means with their 95 % intervals when only the first seconds of each test epoch are used, after training on whole ones.",
    shown.includes("bit_rate") ? "The bit rate is Wolpaw's, over those seconds and the pause." : "",
    stretchesCaption(shown[0]),
  ];
  return section(
    "time",
    { title: "Time", hint: `${shown.map(metricName).join(" and ")} against seconds` },
    caption(text.join(" ")),
    ...shown.flatMap(timeFigure),
  );
}
