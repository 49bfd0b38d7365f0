# Checks the proof and its assumptions, then extracts and compiles the checker. Everything is made under OUT.
OUT ?= ../build/verified
PROOFS := Spec.v $(wildcard base/*.v rules/*.v reading/*.v) Checker.v Soundness.v
COQC := coqc -q -noglob -R $(abspath $(OUT)) Mscert
OCAMLOPT := ocamlfind ocamlopt -rectypes -thread -package coq-core.kernel,zarith -inline 60

ifneq ($(shell command -v coqc > /dev/null && ocamlfind query coq-core.kernel zarith > /dev/null 2>&1 && echo found),found)
$(error Coq is missing. On Debian: apt-get install coq libcoq-core-ocaml-dev libzarith-ocaml-dev)
endif

.DELETE_ON_ERROR:

$(OUT)/ms-checker-verified: $(OUT)/checker.ml program/main.ml $(OUT)/assumptions.txt
	cp program/main.ml $(OUT)
	cd $(OUT) && $(OCAMLOPT) -w -a -c checker.mli checker.ml
	cd $(OUT) && $(OCAMLOPT) -linkpkg checker.cmx main.ml -o $(@F)

$(OUT)/checker.ml: program/Extract.v $(OUT)/Soundness.vo
	cd $(OUT) && $(COQC) -o Extract.vo $(abspath $<)

$(OUT)/assumptions.txt: program/Assumptions.v program/assumptions.awk $(OUT)/Soundness.vo
	$(COQC) -o $(OUT)/Assumptions.vo $< > $@
	awk -f program/assumptions.awk $@

$(OUT)/%.vo: %.v
	@mkdir -p $(@D)
	$(COQC) -o $@ $<

$(OUT)/dependencies.mk: $(PROOFS)
	@mkdir -p $(@D)
	@coqdep -R . Mscert $^ | sed -nE '/\.vo /{s/ [^:]*:/:/; s|[^ ]+\.vo|$$(OUT)/&|g; p}' > $@

include $(OUT)/dependencies.mk
