# Reads the graphs of gcc's -fcallgraph-info=su. Prints the most stack that any call can use, and
# its chain. Fails where there is no bound: recursion, a call through a pointer, a dynamic frame.
BEGIN {
    FS = "\""
    HELPER_BYTES = 64 # allowed for memcpy, memset and the compiler's 64-bit division
}

function refuse(reason) {
    print "the stack has no bound: " reason >"/dev/stderr"
    failed = 1
    exit 1
}

function short_name(name) {
    sub(/.*:/, "", name)
    return name
}

function depth(name,    count, list, i, below, deepest) {
    if (name in known) return known[name]
    if (name == "__indirect_call") refuse("a call through a pointer")
    if (!(name in frame)) {
        if (name ~ /^mbj_/) refuse(name " has no graph")
        return HELPER_BYTES
    }
    if (name in entered) refuse(name " is recursive")
    entered[name] = 1
    deepest = 0
    count = split(callees[name], list, " ")
    for (i = 1; i <= count; i++) {
        below = depth(list[i])
        if (below > deepest) {
            deepest = below
            next_in_chain[name] = list[i]
        }
    }
    return known[name] = frame[name] + deepest
}

/^node:/ && match($4, /[0-9]+ bytes/) {
    frame[$2] = substr($4, RSTART, RLENGTH) + 0
    if ($4 ~ /\(dynamic\)/) refuse($2 " has a dynamic frame")
}

/^edge:/ { callees[$2] = callees[$2] " " $4 }

END {
    if (failed) exit 1
    for (name in frame) {
        if (depth(name) > most) {
            most = depth(name)
            root = name
        }
    }
    if (!most) refuse("no frames were read")
    printf "%d %s", most, short_name(root)
    for (name = root; name in next_in_chain; ) {
        name = next_in_chain[name]
        printf " > %s", short_name(name)
    }
    print ""
}
