# List the recipes.
default:
    @just --list

# Run the tests.
test:
    cargo test --workspace

# Run what CI runs.
ci:
    bash .ci/run

# Build the npm package into target/packages.
js:
    crates/js/scripts/build

# Build the Python wheel into target/packages.
python:
    crates/python/scripts/build

# Build the playground into target/packages/playground.
playground: js
    crates/playground/scripts/build

# Run a folder of case files or RCP-19 compliance files.
[no-cd]
conformance dir:
    cargo run -q --manifest-path {{ quote(justfile_directory() / "Cargo.toml") }} -p tercet -- test {{ quote(dir) }}

# Run the benchmarks: feed, scaling, watch, rets, conditions, editor, proofs, or all of them.
bench *names:
    cargo build --release -p tercet
    cargo run --release -p tercet-bench --features peers -- "${CARGO_TARGET_DIR:-target}/release/tercet" {{ names }}

# Benchmark the npm package, the wheel, and the command against DuckDB.
bench-scripts: js python
    cargo build --release -p tercet
    cargo run --release -p tercet-bench --features peers -- write-feed target/feed
    target/python-tools/bin/pip install -q --force-reinstall duckdb target/packages/tercet-*.whl
    node crates/bench/scripts/javascript.mjs target/feed
    target/python-tools/bin/python crates/bench/scripts/python.py target/feed "${CARGO_TARGET_DIR:-target}/release/tercet"
    target/python-tools/bin/python crates/bench/scripts/against_duckdb.py target/feed "${CARGO_TARGET_DIR:-target}/release/tercet"

# Fuzz each target, or those that are named, for so many seconds.
fuzz seconds="600" *targets:
    crates/fuzz/run {{ seconds }} {{ targets }}
