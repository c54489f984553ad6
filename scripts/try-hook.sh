#!/usr/bin/env bash
# Runs the pre-commit hooks as a user would: from a git URL, in a repository with old findings.
# Usage: scripts/try-hook.sh PRE_COMMIT TARGET_FOLDER
set -euo pipefail
pre_commit=$(realpath "$(command -v "$1")")
# pre-commit asks for a release build. Unoptimised, it takes a fraction of the time.
CARGO_TARGET_DIR=$(realpath -m "$2")
export CARGO_TARGET_DIR CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_CODEGEN_UNITS=256
source=$(realpath "$(dirname "$0")/..")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export PRE_COMMIT_HOME=$scratch/cache

commit_all() {
  git init --quiet
  git add --all
  git -c user.name=test -c user.email=test@example.org commit --quiet --message test
}

# expect STATUS TEXT HOOK
expect() {
  local status=0
  git add --all
  "$pre_commit" run "$3" --all-files --verbose >"$scratch/said" 2>&1 || status=$?
  cat "$scratch/said"
  [[ $status == "$1" ]] && grep --quiet --fixed-strings -- "$2" "$scratch/said"
}

# A copy of the working tree, so that changes count before they are committed.
mkdir "$scratch/owltime" "$scratch/user"
(cd "$source" && git ls-files -z --cached --others --exclude-standard | tar --null --ignore-failed-read -cf - -T -) |
  tar -xf - -C "$scratch/owltime"
(cd "$scratch/owltime" && commit_all)

cd "$scratch/user"
mkdir data drafts
cp "$source/examples/data/broken.ttl" data/
echo 'not Turtle' >drafts/draft.ttl
printf 'code,colour\n1,red\n' >data/lookup.csv
echo 'exclude = ["drafts"]' >owltime.toml
cat >.pre-commit-config.yaml <<END
repos:
  - repo: file://$scratch/owltime
    rev: $(git -C "$scratch/owltime" rev-parse HEAD)
    hooks: [{id: owltime}, {id: owltime-each}]
END
commit_all

expect 1 'error[order-cycle]' owltime
"$(find "$PRE_COMMIT_HOME" -type f -path '*/bin/owltime' -print -quit)" check . --write-baseline owltime-baseline.txt
echo 'baseline = "owltime-baseline.txt"' >>owltime.toml
expect 0 'invalid: 0 new errors' owltime
expect 0 'invalid: 0 new errors' owltime-each
echo '<urn:a> <http://www.w3.org/2006/time#before> <urn:a> .' >data/new.nt
expect 1 'data/new.nt:1:' owltime
expect 1 'data/new.nt:1:' owltime-each
