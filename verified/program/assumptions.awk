# Reads the output of `Print Assumptions`, and fails on any but those of Coq's primitive integers and arrays.
NR == 1 && $0 == "Axioms:" { listed = 1; next }
/^[ \t]/ || /^$/ { next }
$1 !~ /^(PrimInt63|Uint63|PArray)\.[A-Za-z0-9_]+$/ { print "the theorem assumes: " $0; failed = 1 }
END { exit failed || !listed }
