"""Times leaving one subject out on executor JVMs of one core each, here and in another revision.

Both are cloned afresh and built, so commit first. The master is Spark's local-cluster, on loopback.
"""

import argparse
import os
import subprocess
import tempfile
from pathlib import Path

import left_out
import pandas as pd
from measure import measure

ROOT = Path(__file__).resolve().parents[2]
HEAP_MB = 2048


def build(revision: str, clone: Path) -> Path:
    subprocess.run(["git", "clone", "-q", ROOT, clone], check=True)
    for command in (
        ["git", "checkout", "-q", revision],
        ["mvn", "-B", "-q", "-Dmaven.test.skip=true", "-Dassembly.skipAssembly", "package"],
    ):
        subprocess.run(command, cwd=clone, check=True)
    return clone


def run(clone: Path, study: Path, executors: int, out: Path) -> float:
    """The seconds alone: Spark does not wait for its executors, whose CPU time is then lost."""
    spark = (clone / "target/spark.classpath").read_text().strip()
    return measure(
        "java",
        f"@{clone}/conf/jvm.options",
        f"-Dspark.executor.extraClassPath={spark}",
        f"-Dspark.executor.memory={HEAP_MB}m",
        "-Dspark.master.rest.enabled=false",
        *("-cp", f"{clone}/target/discern.jar:{spark}", "discern.cli.Main"),
        *("run", study, "--out", out, f"--master=local-cluster[{executors},1,{HEAP_MB}]"),
    ).seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("revision")
    parser.add_argument("--subjects", type=int, default=60)
    parser.add_argument("--epochs", type=int, default=1500, help="of 1280 features each")
    parser.add_argument("--executors", type=int, nargs="+", default=[1, 2])
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        sides = {
            "now": build("HEAD", scratch / "now"),
            options.revision: build(options.revision, scratch / "then"),
        }
        study = left_out.write_study(scratch / "data", options.subjects, options.epochs)
        # A worker insists on a Spark home, though here the class path brings the jars.
        (scratch / "jars").mkdir()
        os.environ.update(
            SPARK_HOME=name,
            SPARK_SCALA_VERSION="2.13",
            SPARK_LOCAL_IP="127.0.0.1",
            OPENBLAS_NUM_THREADS="1",
        )
        aucs = set()
        for executors in options.executors:
            for side, clone in sides.items():
                out = clone / f"out-{executors}"
                print(f"{side}, executors: {executors}: {run(clone, study, executors, out):.1f} s")
                aucs.add(tuple(pd.read_parquet(out / "scores").sort_values("subject").auc))
        if len(aucs) > 1:
            raise SystemExit("The runs' AUCs differ.")
        print("All runs have the same AUCs.")


if __name__ == "__main__":
    main()
