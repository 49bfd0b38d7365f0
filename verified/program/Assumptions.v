(** Nothing is imported, so each assumption is printed with the name of its module. *)

From Mscert Require Soundness.
Print Assumptions Soundness.verdicts_are_true.
