#!/bin/sh
# Usage: unpack.sh FROM TO PATH...
# A Kubernetes Secret holds 1 MiB at most, so the Nth path arrives compressed, in the pieces FROM/N.*.
set -eu
from=$1 to=$2 number=0
shift 2
for path; do
  mkdir -p "$(dirname "$to/$path")"
  cat "$from/$number".* | gunzip > "$to/$path"
  number=$((number + 1))
done
