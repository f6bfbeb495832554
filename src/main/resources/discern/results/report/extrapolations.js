// Learning curves continued beyond their measured sizes.

const MOST_REASONS = 6;

function extrapolationsOf(metric) {
  return inView(rowsOf("extrapolations").filter((row) => row.metric === metric));
}

/** For each pipeline of a panel's summaries, a line from its last score through the foretold ones. */
function continuedLines(summaries, metric, inPanel) {
  const foretold = extrapolationsOf(metric).filter((row) => row.mean != null && inPanel(row));
  return groups(summaries.filter((row) => row.mean != null), ["pipeline"]).flatMap((own) => {
    const last = own.reduce((a, b) => (b.train_size > a.train_size ? b : a));
    const label = last.pipeline;
    const later = foretold.filter((row) => row.pipeline === label && row.train_size > last.train_size);
    const points = [
      scorePoint(last, label, "train_size"),
      ...later.map((row) => scorePoint(row, `${label}, extrapolated`, "train_size")),
    ];
    const line = { label, ...pipelineLook(label), dashed: false, continued: true, points };
    return later.length > 0 ? [line] : [];
  });
}

/** Why some curves are not continued. */
function declinedNote(metric) {
  const declined = extrapolationsOf(metric).filter((row) => row.status === "declined");
  const reasons = groups(declined, ["pipeline", "message"]).map((same) => {
    const [first] = same;
    const curves = groups(same, [...outline.axes, "subject"]).length;
    const where = curves > 1 ? `${curves} curves` : titleOf(first, [...outline.axes, "subject"]);
    return `${first.pipeline} (${where}), as ${first.message}`;
  });
  const more = reasons.length > MOST_REASONS ? "; the rest are in extrapolations/" : "";
  const text = `Not extrapolated: ${reasons.slice(0, MOST_REASONS).join("; ")}${more}.`;
  return reasons.length > 0 ? caption(text) : null;
}
