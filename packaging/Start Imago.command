#!/bin/sh
# Double-click to open Imago's console. It starts the service unless that is running.
if ! sh "$(dirname -- "$0")/bin/imago" open "$@"; then
  if [ -t 0 ]; then
    echo "Press Enter to close."
    read -r _
  fi
  exit 1
fi
