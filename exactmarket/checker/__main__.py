"""Exit 0 if every certificate is verified, 1 if one is rejected, 2 if one is malformed."""

import sys

from .certificate import check_file
from .verdict import EXIT_CODES


def main() -> int:
    paths = sys.argv[1:]
    if not paths or paths[0] in ("-h", "--help"):
        print("usage: python -m checker CERTIFICATE...", file=sys.stderr)
        return 0 if paths else 2
    worst = 0
    for path in paths:
        verdict = check_file(path)
        encoding = sys.stdout.encoding
        print(f"{path}: {verdict}".encode(encoding, "backslashreplace").decode(encoding))
        worst = max(worst, EXIT_CODES[verdict.status])
    return worst


if __name__ == "__main__":
    sys.exit(main())
