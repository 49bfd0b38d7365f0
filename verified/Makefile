# Checks the proof and its assumptions, then extracts and compiles the checker. Everything is made under OUT.
OUT ?= ../build/verified
PROOFS := Spec.v $(wildcard base/*.v rules/*.v reading/*.v) Checker.v Soundness.v
COQC := cd $(OUT) && coqc -q -noglob -R . Mscert
OCAMLOPT := ocamlfind ocamlopt -package coq-core.vm,zarith -inline 40
# Coq's integers and arrays, which are twice as fast compiled from their source: its library cannot be inlined.
PRIMITIVES := uint63.mli uint63.ml parray.mli parray.ml

ifneq ($(shell command -v coqc > /dev/null && ocamlfind query coq-core.kernel zarith > /dev/null 2>&1 && echo found),found)
$(error Coq is missing. On Debian: apt-get install coq libcoq-core-ocaml-dev libzarith-ocaml-dev)
endif

.DELETE_ON_ERROR:

$(OUT)/ms-checker-verified: $(OUT)/checker.ml program/main.ml $(OUT)/assumptions.txt
	cp program/main.ml $(addprefix "$$(ocamlfind query coq-core.kernel)"/,$(PRIMITIVES)) $(OUT)
	cd $(OUT) && $(OCAMLOPT) -w -a -linkpkg $(PRIMITIVES) checker.mli checker.ml main.ml -o $(@F)

$(OUT)/checker.ml: program/Extract.v $(OUT)/Soundness.vo
	$(COQC) -o Extract.vo $(abspath $<)

$(OUT)/assumptions.txt: program/Assumptions.v program/assumptions.awk $(OUT)/Soundness.vo
	$(COQC) -o Assumptions.vo $(abspath $<) > $(@F)
	awk -f program/assumptions.awk $@

$(OUT)/%.vo: %.v
	@mkdir -p $(@D)
	$(COQC) -o $*.vo $(abspath $<)

$(OUT)/dependencies.mk: $(PROOFS)
	@mkdir -p $(@D)
	@coqdep -R . Mscert $^ | sed -nE '/\.vo /{s/ [^:]*:/:/; s|[^ ]+\.vo|$$(OUT)/&|g; p}' > $@

include $(OUT)/dependencies.mk
