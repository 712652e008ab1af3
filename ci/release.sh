#!/bin/sh
# Changes a channel of a store in an S3 bucket, then waits until every gateway serves it. Run one at a time.
#
#   sh release.sh publish|promote|rollback [flags of that command]
#
# GRAPHWELD_BUCKET     the store, as s3://bucket/prefix
# GRAPHWELD_KEY        the signing key, or its file
# GRAPHWELD_GATEWAYS   each gateway's URL, with spaces or line ends between them, or `none`
# GRAPHWELD_CHANNEL    the channel to change (production)
# GRAPHWELD_WAIT       how long the gateways may take (120s)
# GRAPHWELD_SUBGRAPHS  the file that lists the subgraphs (subgraphs.yaml)
# GRAPHWELD            the program to run (node_modules/.bin/graphweld)
#
# -f, because the URLs are split into words, and their ? and [ are not patterns.
set -euf

refuse() {
  printf 'release.sh: %s\n' "$1" >&2
  exit 2
}

graphweld=${GRAPHWELD:-node_modules/.bin/graphweld}
bucket=${GRAPHWELD_BUCKET:-}
bucket=${bucket%/}
channel=${GRAPHWELD_CHANNEL:-production}
config=${GRAPHWELD_SUBGRAPHS:-subgraphs.yaml}

# For another kind of storage, change these two functions and the two checks below them.
fetch_store() {
  aws s3 sync --only-show-errors "$bucket/" "$store" || refuse "Could not fetch $bucket. Nothing was changed."
}

# A copy, never a sync: that goes by size and time, and can take a changed file for the one that is there.
upload() {
  aws s3 cp --only-show-errors --content-type application/json --cache-control "$2" "$store/$1" "$bucket/$1" ||
    refuse "Could not upload $1. $3"
}

case $bucket in
  s3://?*) ;;
  *) refuse 'Set GRAPHWELD_BUCKET to the store, as in s3://bucket/graph.' ;;
esac
command -v aws >/dev/null || refuse 'The AWS CLI is not installed.'

action=${1:-}
case $action in
  publish | promote | rollback) shift ;;
  *) refuse 'Say publish, promote or rollback first, as in: sh release.sh publish' ;;
esac
for flag; do
  case ${flag%%=*}:$action in
    --store:* | --channel:* | --to:promote) refuse "Set GRAPHWELD_BUCKET and GRAPHWELD_CHANNEL in place of ${flag%%=*}." ;;
  esac
done
[ -n "${GRAPHWELD_KEY:-}" ] || refuse 'GRAPHWELD_KEY is empty. Check that this job may read the secret.'
[ -n "${GRAPHWELD_GATEWAYS:-}" ] || refuse "Set GRAPHWELD_GATEWAYS to the gateways' URLs, or to none."
command -v "$graphweld" >/dev/null ||
  refuse "$graphweld does not exist. Install the project's dependencies first, or set GRAPHWELD."

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 2' HUP INT TERM
store=$work/store
mkdir "$store"
fetch_store

case $action in
  publish)
    "$graphweld" compose --config "$config" --out "$work/supergraph.json"
    "$graphweld" publish --store "$store" --channel "$channel" --config "$config" --artifact "$work/supergraph.json" "$@"
    ;;
  promote) "$graphweld" promote --store "$store" --to "$channel" --config "$config" "$@" ;;
  rollback) "$graphweld" rollback --store "$store" --channel "$channel" "$@" ;;
esac
version=$(node -p 'JSON.parse(fs.readFileSync(0, "utf8")).version' <"$store/channels/$channel.json")

# The channel's file makes the release, so all that it names goes first. Signatures grow when a key is rotated.
again='Run the same command again.'
upload "artifacts/$version.json.sig" no-cache "$again"
upload "artifacts/$version.json" 'max-age=31536000, immutable' "$again"
upload "channels/$channel.json" no-cache "$again"
if [ -f "$store/.sequences.json" ]; then
  upload .sequences.json no-cache "$channel is at $version all the same."
fi

[ "$GRAPHWELD_GATEWAYS" != none ] || exit 0
# shellcheck disable=SC2086
"$graphweld" status --expect "$version" --wait "${GRAPHWELD_WAIT:-120s}" -- $GRAPHWELD_GATEWAYS || {
  status=$?
  printf 'release.sh: %s is at %s, but not every gateway is known to serve it. Nothing was rolled back.\n' \
    "$channel" "$version" >&2
  exit "$status"
}
