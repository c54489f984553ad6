#!/usr/bin/env bash
# Fuzzes one target of fuzz/src/main.rs: scripts/fuzz.sh TARGET [SECONDS]
set -euo pipefail
cd "$(dirname "$0")/../fuzz"
host=$(rustc -vV | sed -n 's/^host: //p')
coverage=(level=4 inline-8bit-counters pc-table trace-compares)
RUSTFLAGS="-Cpasses=sancov-module ${coverage[*]/#/-Cllvm-args=-sanitizer-coverage-}" \
  cargo build --quiet --release --target "$host" --target-dir target
mkdir -p "corpus/$1" artifacts
FUZZ_TARGET=$1 "target/$host/release/owltime-fuzz" -max_total_time="${2:-600}" -timeout=20 -max_len=2000 \
  -artifact_prefix="artifacts/$1-" "corpus/$1" "seeds/$1"
