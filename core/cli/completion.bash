# Completion for cbone, which works out the candidates from its own declarations.
_cbone() {
    local line=${COMP_LINE:0:COMP_POINT} words
    read -ra words <<<"$line"
    [[ $line != *[[:space:]] ]] || words+=("")
    mapfile -t COMPREPLY < <("$1" --complete "${words[@]:1}" 2>/dev/null)
    [[ ${COMPREPLY[0]-} != *= ]] || compopt -o nospace 2>/dev/null

    # Bash breaks words at = and :, and replaces only what follows the last break.
    local breaks=${COMP_WORDBREAKS//[^=:]/}
    local settled=${words[-1]%"${words[-1]##*[$breaks ]}"}
    COMPREPLY=("${COMPREPLY[@]#"$settled"}")
}
complete -o default -F _cbone cbone
