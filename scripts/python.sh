#!/bin/sh
# Run a Python that has Sage, with this checkout on its path.
#
#   python.sh ARGUMENTS             as python
#   python.sh --doctest ARGUMENTS   as sage -t
#
# It is the first of: the Python of $SAGE; that of `sage` on the PATH; python3, if it has Sage;
# .venv, which is installed on first use. SAGE=none goes straight to .venv.
set -eu

root=$(cd "$(dirname "$0")/.." && pwd)
venv=$root/.venv
sage=${SAGE:-}

has_module() {
    "$1" -c "import importlib.util as u, sys; sys.exit(not u.find_spec('$2'))" 2>/dev/null
}

install_venv() {
    [ ! -e "$venv/installed" ] || return 0
    cat <<MESSAGE
Installing Sage (passagemath-standard, from wheels) in $venv.
This happens once. It takes about 4.3 GB of disk and 5 minutes on a fast connection.
If it is interrupted, give the same command again: finished downloads are kept.
To use a Sage that you already have, press Ctrl-C and add SAGE=/path/to/sage.
MESSAGE
    # pip takes a half-unpacked package for a whole one, so only the downloads are resumed.
    rm -rf "$venv/bin" "$venv/lib" "$venv/lib64" "$venv/share"
    python3 -m venv "$venv" || {
        echo "Python 3 with its venv module is needed (on Debian: apt install python3-venv)."
        exit 1
    }
    requirements=$(python3 "$root/scripts/with_tools.py" passagemath)
    wheels=$venv/wheels
    "$venv/bin/python" -m pip wheel --cache-dir "$venv/cache" --wheel-dir "$wheels" \
        --prefer-binary --only-binary passagemath-standard $requirements
    "$venv/bin/python" -m pip install --no-index --no-deps "$wheels"/*.whl
    touch "$venv/installed"
    rm -rf "$wheels" "$venv/cache"
}

if [ -z "$sage" ]; then
    sage=$(command -v sage || true)
elif [ "$sage" != none ]; then
    sage=$(command -v "$sage") || { echo "SAGE=$SAGE is not a command." >&2; exit 1; }
fi

if [ -z "$sage" ] && has_module python3 sage.all; then
    python=python3
elif [ -z "$sage" ] || [ "$sage" = none ]; then
    install_venv >&2
    python=$venv/bin/python
else
    # In a virtual or conda environment, and in a distribution, Python lies beside sage.
    python=$(dirname "$sage")/python3
    has_module "$python" sage.all || python=
fi

export PYTHONPATH="$root${PYTHONPATH:+:$PYTHONPATH}"
case $python in */*) PATH=$(dirname "$python"):$PATH ;; esac

if [ "${1:-}" = --doctest ]; then
    shift
    if [ -n "$python" ] && has_module "$python" sage.doctest.__main__; then
        exec "$python" -m sage.doctest "$@"
    fi
    exec "${sage:-sage}" -t "$@"
fi
[ -z "$python" ] || exec "$python" "$@"
exec "$sage" -python "$@"
