"""Records a user's plugin, and the hash that a release stores for it, beside what release.py does.

Give the checkout of the release, with its jar built.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

RELEASED = Path(__file__).resolve().parents[1] / "resources" / "released"
CHECKOUT = Path(sys.argv[1]).resolve()

# Its constant pool has entries of two slots, an array type, a lambda, and classes that it uses
# directly, indirectly and not at all.
PLUGIN = """
package lab;

import discern.config.*;
import discern.linalg.Matrix;
import discern.model.*;

public class First implements ClassifierPlugin {
  public Declaration declaration() {
    return Declaration.of("first", "The first feature.");
  }

  public Classifier configure(Settings settings) {
    double[][] factors = {{1.25, 5_000_000_000L + settings.hashCode() * 0L}};
    return training ->
        epochs -> Matrix.of(
            epochs.size(), 1, (i, j) -> Direct.of(factors[0][0] * epochs.features().get(i, 0)));
  }
}

class Direct {
  static double of(double x) {
    return Indirect.of(x) + 0.5f;
  }
}

class Indirect {
  static double of(double x) {
    return x - 0.5;
  }
}

class Unused {}
"""
STUDY = """
data: {simulate: covariate, variables: 2}
protocol: {type: monte-carlo, train-sizes: [10], repetitions: 2}
pipelines: {first: [lab.First]}
"""

with tempfile.TemporaryDirectory() as folder:
    Path(folder, "First.java").write_text(PLUGIN)
    Path(folder, "study.yaml").write_text(STUDY)
    jar = RELEASED / "plugin.jar"
    for command in (
        ["javac", "-cp", CHECKOUT / "target/discern.jar", "-d", "classes", "First.java"],
        ["jar", "cMf", jar, "-C", "classes", "lab"],
        [CHECKOUT / "discern", "run", "study.yaml", "--jars", jar, "--out", "out"],
    ):
        subprocess.run(command, cwd=folder, check=True)
    record = json.loads(Path(folder, "out/run.json").read_text())
    (RELEASED / "plugin.sha256").write_text(record["code_hashes"]["lab.First"] + "\n")
