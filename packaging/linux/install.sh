#!/bin/sh
# Adds MAUT Workbench to this user's menu, and `maut` to their commands. The program stays in this folder.
#
#     ./install.sh            add it; run this again after moving the folder
#     ./install.sh --remove   take it out; studies and settings stay
set -eu

here=$(dirname "$(readlink -f "$0")")
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/maut-workbench.desktop
icon=$data/icons/hicolor/256x256/apps/maut-workbench.png
link=$HOME/.local/bin/maut

say() {
    case ${LC_ALL:-${LC_MESSAGES:-${LANG:-}}} in
    pt*) printf '%s\n' "$2" ;;
    *) printf '%s\n' "$1" ;;
    esac
}

remove() {
    # A `maut` that the entry does not record is someone else's, such as pip's.
    if [ -f "$entry" ] && [ -L "$link" ] && grep -qxF "X-Program=$(readlink "$link")" "$entry"; then
        rm "$link"
    fi
    rm -f "$entry" "$icon"
}

case $* in
"")
    remove
    mkdir -p "$(dirname "$entry")" "$(dirname "$icon")" "$(dirname "$link")"
    cp "$here/_internal/maut-workbench.png" "$icon"
    # A desktop entry escapes a quoted argument, and then the backslashes of the whole value.
    program=$(printf '%s' "$here/maut" | sed -e 's/["`$\\]/\\&/g' -e 's/\\/\\\\/g' -e 's/%/%%/g')
    {
        cat "$here/_internal/maut-workbench.desktop"
        printf 'Exec="%s" %%f\nX-Program=%s\n' "$program" "$here/maut"
    } >"$entry"
    say "MAUT Workbench is in your menu. Keep this folder where it is." \
        "O MAUT Workbench está no seu menu. Mantenha esta pasta onde está."
    if [ -e "$link" ] || [ -L "$link" ]; then
        say "$link exists already, and was left alone." "$link já existe e não foi alterado."
    else
        ln -s "$here/maut" "$link"
        say "The command is $link." "O comando é $link."
    fi
    ;;
--remove)
    remove
    say "MAUT Workbench is out of your menu. You may delete this folder." \
        "O MAUT Workbench saiu do seu menu. Você pode apagar esta pasta."
    ;;
*)
    say "usage: $0 [--remove]" "uso: $0 [--remove]" >&2
    exit 2
    ;;
esac
