#!/bin/sh
head -n "$1" "$2" | cut -f1,2 >"$3"
