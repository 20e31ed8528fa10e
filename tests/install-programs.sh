#!/usr/bin/env bash
# Installs the programs that some tests run. Where it cannot, it names them, and those tests skip.
set -euo pipefail

missing=()
for need in redis-server:redis-server chromium:chromium pdftotext:poppler-utils \
    prometheus:prometheus promtool:prometheus docker-compose:docker-compose openssl:openssl \
    curl:curl; do
    command -v "${need%%:*}" >/dev/null || missing+=("${need##*:}")
done

if ((${#missing[@]} == 0)); then
    exit 0
elif ((EUID == 0)) && command -v apt-get >/dev/null; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
else
    echo "Some tests will skip. To run them, install (by Debian's names): ${missing[*]}"
fi
