#!/bin/sh
# Usage: make-certificates.sh NODE_FOLDER AUTHORITY_FOLDER HOST...
#
# Makes a private authority and one certificate for these EventStoreDB hosts, unless they exist.
# The authority's key is thrown away, so nothing else can ever be signed with it.
set -eu

nodes=$1
authority=$2
shift 2
[ -f "$nodes/node.crt" ] && exit 0

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
names=DNS:localhost,IP:127.0.0.1
for host in "$@"; do names="$names,DNS:$host"; done

openssl req -x509 -newkey rsa:3072 -nodes -days 3650 -subj '/CN=Farthing EventStoreDB authority' \
  -addext keyUsage=critical,keyCertSign,cRLSign -keyout "$work/ca.key" -out "$authority/ca.crt"

# Nodes know each other by this common name, and each is both server and client to the others.
openssl req -newkey rsa:3072 -nodes -subj /CN=eventstoredb-node \
  -keyout "$nodes/node.key" -out "$work/node.csr"
printf '%s\n' "subjectAltName=$names" keyUsage=digitalSignature,keyEncipherment \
  extendedKeyUsage=serverAuth,clientAuth >"$work/extensions"
openssl x509 -req -in "$work/node.csr" -CA "$authority/ca.crt" -CAkey "$work/ca.key" -set_serial 1 \
  -days 3650 -extfile "$work/extensions" -out "$work/node.crt"

# The image runs the server as user 1000. The certificate goes last, as the sign that all is done.
chown 1000:1000 "$nodes/node.key"
cp "$work/node.crt" "$nodes/node.crt"
