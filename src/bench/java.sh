#!/usr/bin/env bash
# Runs a class of src/bench/java from the root of the checkout: java.sh CLASS [ARGUMENT...]
set -euo pipefail
cd "$(dirname "$0")/../.."
mvn -B -q -Pbench test-compile dependency:build-classpath -Dmdep.outputFile=target/bench/classpath
exec java @conf/jvm.options \
  -cp "target/bench/classes:target/bench/test-classes:$(cat target/bench/classpath)" \
  "discern.bench.$1" "${@:2}"
