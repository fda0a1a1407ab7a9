# Sourced by the bash scripts that need the core under sanitizers, with $root set to the checkout.

(set +eu && . "$root/scripts/_venv.sh" && prepare test)
export PATH="$root/.venv/bin:$PATH"

# build_sanitized address|thread TARGET...: builds CMake's targets with clang, and sets $build to their folder.
build_sanitized() {
    # Under TSan there is no coverage, since its counters are plain bytes that both threads would race on.
    local sanitizers=thread
    [[ $1 == thread ]] || sanitizers=address,undefined,fuzzer-no-link
    build=$root/build/sanitize-$1
    mkdir -p "$build"
    {
        cmake -S "$root" -B "$build" -G Ninja -DCMAKE_CXX_COMPILER=clang++ -DRESQU_SANITIZE="$sanitizers" \
            -DPython_EXECUTABLE="$root/.venv/bin/python" -Dnanobind_DIR="$(python -m nanobind --cmake_dir)" &&
            cmake --build "$build" --target "${@:2}"
    } >"$build/log" 2>&1 || { cat "$build/log" >&2; exit 4; }
}
