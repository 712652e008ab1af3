#!/bin/sh
# Checks the work tree against a branch of the remote, in any CI.
#
#   sh check.sh BRANCH [flags of `graphweld check`]
#
# GRAPHWELD is the program to run, and GRAPHWELD_REMOTE the remote. The exit status is that of the check.
set -eu

refuse() {
  printf 'check.sh: %s\n' "$1" >&2
  exit 2
}

graphweld=${GRAPHWELD:-node_modules/.bin/graphweld}
remote=${GRAPHWELD_REMOTE:-origin}

case ${1:-} in
  '' | -*) refuse 'Name the branch to compare with first, as in: sh check.sh main' ;;
esac
branch=${1#refs/heads/}
shift
git check-ref-format "refs/heads/$branch" || refuse 'The first argument is not the name of a branch.'
command -v "$graphweld" >/dev/null ||
  refuse "$graphweld does not exist. Install the project's dependencies first, or set GRAPHWELD."

# The merge base lies in the history of both sides, which a shallow clone lacks.
deepen=
if [ "$(git rev-parse --is-shallow-repository)" = true ]; then deepen=--unshallow; fi
base=refs/remotes/$remote/$branch
git fetch --quiet --no-tags ${deepen:+"$deepen"} -- "$remote" "+refs/heads/$branch:$base" >&2 ||
  refuse "Could not fetch $branch from $remote. If the clone has it already, run graphweld check --base directly."

exec "$graphweld" check --base "git:$remote/$branch" "$@"
