# Sourced by the scripts, with $root set to the checkout. It starts no process when .venv is up to date.

# prepare EXTRA: makes .venv hold this checkout, built, with extras such as "test,lint", or none for "run".
prepare() {
    stamp="$root/.venv/ready-$1"
    state="$root"
    stale=
    for file in "$root"/pyproject.toml "$root"/CMakeLists.txt "$root"/resqu/_core/*/*.[ch]pp; do
        state="$state ${file#"$root"/}"
        if [ "$file" -nt "$stamp" ]; then stale=yes; fi
    done
    if [ -z "$stale" ] && [ -x "$root/.venv/bin/python" ] && [ -f "$stamp" ]; then
        IFS= read -r built <"$stamp"
        if [ "$built" = "$state" ]; then return 0; fi
    fi
    for python in ${PYTHON:+"$PYTHON"} python3 python3.13 python3.12 python3.11 python3.14 python; do
        if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' </dev/null >/dev/null 2>&1; then
            # The command's own stdin and stdout may carry data.
            "$python" -I "$root/scripts/_venv.py" "$1" "$state" </dev/null >&2 || exit
            return 0
        fi
    done
    echo "resqu: needs Python 3.11 or newer. Install it, or name it in the variable PYTHON." >&2
    exit 4
}
