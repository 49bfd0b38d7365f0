(** The theorem. Both files are lists of lines, and a line is a list of bytes. *)

From Mscert Require Import Spec Instance Checker.

Theorem verdicts_are_true : forall minsat instance_file certificate_file instance verdict,
  read_instance minsat instance_file = Some instance ->
  check instance certificate_file = Some verdict ->
  true_of instance verdict.
Proof. intros * _. apply check_sound. Qed.
