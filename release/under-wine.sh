#!/usr/bin/env bash
# Runs the Windows program under Wine beside the Linux one, and compares what they write.
#
#   release/under-wine.sh target/release/weldlife target/x86_64-pc-windows-gnu/release/weldlife.exe
set -euo pipefail
linux=$(realpath "$1") exe=$(realpath "$2") root=$(realpath "$(dirname "$0")/..")
scratch=$(mktemp -d)
export WINEPREFIX=$scratch/wine WINEDEBUG=-all LC_ALL=C.UTF-8 WELDLIFE_IGNORE_SYSTEM_FONTS=1
trap 'wineserver -k || true; rm -rf "$scratch"' EXIT
wineboot --init >/dev/null 2>&1

# Wine 8 lacks the library from which Rust takes random numbers. Windows itself has it.
random=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
if [ ! -e "$random" ]; then
  x86_64-w64-mingw32-gcc -shared -o "$random" -x c - -ladvapi32 <<'C'
unsigned char SystemFunction036(void *bytes, unsigned long count);
__declspec(dllexport) int ProcessPrng(void *bytes, unsigned long long count) { return SystemFunction036(bytes, count); }
C
fi

# A Japanese path of over 260 characters. Windows cannot make such a folder the current one.
cd "$scratch"
deep=疲労照査/$(printf '第%s工区-long-folder-name-long-folder-name-long-folder-name/' 1 2 3 4 5)
mkdir -p "$deep/fonts"
cp "$(fc-match -f '%{file}' IPAexGothic)" "$deep/fonts"
cp -r "$root"/projects/* "$deep"
windows() { wine "$exe" "$@"; }

windows init "$deep/橋.fat" --deck --language ja
windows build "$deep/*.fat" --out "$deep/windows"
"$linux" build "$deep/*.fat" --out "$deep/linux" >/dev/null
diff -r "$deep/windows" "$deep/linux"

windows pack "$deep/橋.fat" --out "$deep/windows.zip"
"$linux" pack "$deep/橋.fat" --out "$deep/linux.zip"
cmp "$deep/windows.zip" "$deep/linux.zip"
windows verify "$deep/linux.zip" | grep "intact and reproduced"
"$linux" verify "$deep/windows.zip" | grep "intact and reproduced"

windows watch "$deep/橋.fat" --out "$deep/watched" >/dev/null 2>&1 &
page_says() { timeout 60 bash -c 'until grep -qs "$0" "$1"; do sleep 0.2; done' "$1" "$deep/watched/橋/report.html"; }
page_says '"error":null'
echo mistake >>"$deep/橋.fat"
page_says '"error":"'

# Dropped on the program, the faulty file leaves its error in a console until Enter is pressed.
cp "$deep/橋.fat" dropped.fat
mkfifo keys
script -qefc "wine ${exe@Q} dropped.fat" console <keys >/dev/null &
console=$!
exec 3>keys
timeout 60 bash -c 'until grep -qs close console; do sleep 0.2; done'
sleep 2
kill -0 $console
printf '\r' >&3
wait $console && status=0 || status=$?
[ "$status" = 2 ]
grep -q mistake console
echo "Windows and Linux agree."
