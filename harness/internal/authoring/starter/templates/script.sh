#!/bin/sh
# Usage: METHODNAME.sh NETWORK1 NETWORK2 SIMILARITY LEAST OUTPUT
#
# Each network has two names a line. SIMILARITY has a line "name1 name2 value"
# for every pair: θ times GDV similarity plus 1 - θ times sequence similarity.
# This takes the most similar pairs first. Put your own program here.
set -eu
export LC_ALL=C
sort -k3,3gr -o sorted.txt "$3"
awk -v least="$4" '$3 >= least && !taken[$1] && !taken[$2] { taken[$1] = taken[$2] = 1; print $1, $2 }' sorted.txt >"$5"
