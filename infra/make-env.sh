#!/bin/sh
# Writes the secrets that the compose files need to .env, at the top of the repository.
set -eu

file="$(dirname "$0")/../.env"
if [ -e "$file" ]; then
  echo ".env exists. It holds the key ring, without which the ledger cannot be opened, so it is kept." >&2
  exit 1
fi

umask 077
for name in FARTHING_OPERATOR_KEY FARTHING_KEY_RING EVENTSTORE_ADMIN_PASSWORD \
  EVENTSTORE_OPS_PASSWORD MONGODB_PASSWORD; do
  echo "$name=$(od -An -N32 -tx1 /dev/urandom | tr -d ' \n')"
done >"$file"
echo "Wrote .env. Keep a copy of FARTHING_KEY_RING with your backups."
