# What .ci/cross and .ci/windows share. They set `work`, their folder, and `python`, which builds.
top=$PWD
# Cython's own code sets variables that it never reads, and has a function that it may never call.
strict="-O2 -Wall -Werror -Wno-unused-but-set-variable -Wno-error=unused-function"
export PIP_DISABLE_PIP_VERSION_CHECK=1 PYTHONDONTWRITEBYTECODE= ALPHAFAST_BACKEND=cython

# Enters a fresh copy of the working tree. Its build folder stays, to spare unchanged modules.
enter_copy() {
    mkdir -p "$work/$1-tree"
    find "$work/$1-tree" -mindepth 1 -maxdepth 1 ! -name build -exec rm -rf {} +
    cd "$top"
    git ls-files -z --cached --others --exclude-standard | xargs -0 cp --parents -t "$work/$1-tree"
    cd "$work/$1-tree"
}

build() { "$python" setup.py -q build_ext --inplace >log 2>&1 || { cat log; exit 1; }; }

# Puts conda-forge's Python $2 for the platform $1 in `root`. Further arguments go to micromamba.
fetch_python() {
    root=$work/$1 foreign_version=$2
    [ -d "$root/include" ] ||
        micromamba create -yq -p "$root" -c conda-forge --platform "$1" "python=$2" "${@:3}"
}

# Installs packages for that Python, and the wheel platform $2, in the folder $1.
fetch_wheels() {
    "$python" -m pip install -qU --no-compile --target "$1" --only-binary :all: \
        --platform "$2" --python-version "$foreign_version" "${@:3}"
}

# Builds with Clang in MSVC mode for the processor $1, against the x86-64 Python in `root`, whose
# headers serve every processor. Wine's headers and exports stand in for the Windows SDK.
build_for_windows() {
    local headers=/usr/include/wine/wine dlls=/usr/lib/x86_64-linux-gnu/wine/x86_64-windows
    local machine=i386:x86-64 dll
    [ "$1" = x86_64 ] || machine=arm64
    mkdir -p build/sdk
    for dll in "$dlls"/{ucrtbase,ntdll}.dll "$root/python312.dll"; do
        { echo EXPORTS && llvm-readobj --coff-exports "$dll" | sed -n "s/^  Name: //p"; } |
            grep -v "?" >build/sdk/exports.def
        dll=$(basename "$dll" .dll)
        llvm-dlltool -m $machine -D "$dll.dll" -d build/sdk/exports.def -l "build/sdk/$dll.lib"
    done
    # Its headers lack these. setuptools adds -fPIC, which this target refuses.
    cat >build/sdk/missing.h <<END
#define _UCRT
#define _Lcomplex _Dcomplex
int _fltused;
unsigned char _BitScanForward64(unsigned long *, unsigned __int64);
unsigned char _BitScanReverse64(unsigned long *, unsigned __int64);
unsigned __int64 __umulh(unsigned __int64, unsigned __int64);
unsigned __int64 _xgetbv(unsigned int);
END
    printf '#!/bin/sh\nexec clang --target=%s-pc-windows-msvc "$@" -fno-pic\n' "$1" >build/sdk/cc
    chmod +x build/sdk/cc
    CC="build/sdk/cc -include build/sdk/missing.h -isystem $headers/msvcrt -isystem $headers/windows" \
        CFLAGS="$strict -Wno-overriding-t-option -Wno-unused-function -I$root/include -I$root/Lib/site-packages/numpy/_core/include" \
        LDSHARED="build/sdk/cc -shared -fuse-ld=lld -nostdlib -Wl,/noentry" \
        LDFLAGS="-Lbuild/sdk -lucrtbase -lntdll" build
}
