# shellcheck shell=bash
# macOS may have only shasum, and a small container only sha256sum.
sha256=(sha256sum)
command -v sha256sum > /dev/null || sha256=(shasum -a 256)

# digest prints the SHA-256 of standard input.
digest() { "${sha256[@]}" | cut -c 1-64; }

# digest_files prints one digest of the names and contents of the files at or below its arguments.
digest_files() { find "$@" -type f -exec "${sha256[@]}" {} + | LC_ALL=C sort | digest; }
