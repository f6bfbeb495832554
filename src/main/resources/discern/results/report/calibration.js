// The table of calibration costs.

/** A count with its interval, of which either end may lie outside the measured sizes. */
function trialsText(value, low, high) {
  const whole = (trials) => number(Math.round(trials) + 0);
  let interval = typeof value === "number" ? " (unbounded)" : "";
  if (low != null && high != null) {
    interval = ` (${whole(low)} to ${whole(high)})`;
  } else if (low != null || high != null) {
    interval = low == null ? ` (at most ${whole(high)})` : ` (at least ${whole(low)})`;
  }
  return (typeof value === "number" ? whole(value) : value) + interval;
}

function costText(row) {
  if (row.status === "at smallest size") {
    return `${number(row.trials_needed)} or fewer`;
  }
  return row.status === "reached"
    ? trialsText(row.trials_needed, row.ci_low, row.ci_high)
    : row.status;
}

function secondsText(row) {
  const perTrial = secondsPerTrial(row);
  const seconds = (trials) => (trials == null ? null : trials * perTrial);
  const [needed, low, high] = [row.trials_needed, row.ci_low, row.ci_high].map(seconds);
  const inSeconds = { status: row.status, trials_needed: needed && Math.round(needed), ci_low: low, ci_high: high };
  return perTrial == null ? "" : costText(inSeconds);
}

function savingText(row) {
  if (row.pipeline === row.baseline_pipeline) {
    return "baseline";
  }
  return trialsText(row.trials_saved ?? "unknown", row.saved_low, row.saved_high);
}

/** Left out if the study names no score and no curve crosses a default one. */
function calibrationSection() {
  const rows = inView(rowsOf("calibration"));
  if (rows.length === 0 || outline.telling_score == null) {
    return null;
  }
  const where = varying(rows, [...outline.axes, "subject"]);
  const baselines = valuesOf(rows, "baseline_pipeline");
  const columns = [
    ...where.map((name) => ({ name, text: (row) => String(row[name] ?? "all") })),
    { name: "pipeline", text: (row) => row.pipeline },
    { name: "trials needed (95 % interval)", text: costText },
  ];
  if (trialTimes.size > 0) {
    columns.push({ name: "seconds of calibration", text: secondsText });
  }
  if (outline.pipelines.length > 1) {
    columns.push({ name: `trials saved against ${baselines.join(" or ")}`, text: savingText });
  }
  const holder = element("div", {});
  const fill = () => {
    const controls = { before: target.node, after: storedCsvButton("calibration") };
    holder.replaceChildren(tableView(columns, target.value, controls));
  };
  const targets = groups(rows, ["metric", "target_score"]);
  const name = ([row]) => `${metricName(row.metric)} ${row.target_score}`;
  const target = choice("Score", targets, fill, {
    name,
    initial: targets.find(([row]) => row.target_score === outline.telling_score),
  });
  fill();
  return section(
    "calibration",
    { title: "Calibration cost", hint: "the training trials needed for a score" },
    caption(
      `The training trials from which a mean curve stays at ${targets.length > 1 ? "a score" : name(targets[0])} ` +
        "or better, interpolated between the measured sizes and never beyond them. " +
        (trialTimes.size > 0 ? "A trial takes its whole epoch and the pause of the metric bit-rate. " : "") +
        "The study's calibration key sets the score and the baseline.",
    ),
    excerptNote("calibration"),
    holder,
  );
}
