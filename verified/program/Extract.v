(** Writes the checker as OCaml, with the mappings of Coq's library and none of our own. *)

From Coq Require Import ExtrOcamlBasic ExtrOcamlZBigInt ExtrOCamlInt63 ExtrOCamlPArray.
From Mscert Require Prelude Table Facts Database Loading Bytes Instance Checker.

(** Inlined, this type is written as invalid OCaml. *)
Extraction NoInline PArray.array.

Extraction "checker.ml"
  Instance.nothing_read Instance.read_line Instance.instance_read
  Checker.take_line Checker.conclude Loading.last_variable.
