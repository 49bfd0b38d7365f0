(** [define]: a new variable that stands for a clause. *)

From Mscert Require Import Prelude Clauses Database State.

Definition defining_clauses (y : literal) (c : clause) : list clause :=
  (negation y :: c) :: map (fun x => [y; negation x]) c.

Definition define (st : state) (c : clause) : option state :=
  let v := (variables st + 1)%uint63 in
  require is_empty (scopes st) && (variables st <? max_variable)%uint63 && within (variables st) c in
  let db := fold_left (fun db => add db hard) (defining_clauses (literal_of v) (set_of c)) (current st) in
  Some (Build_state db [] (counters st) v (upper st)).

Lemma defining_clauses_hold a y c : holds a y = satisfies a c ->
  Forall (fun d => satisfies a d = true) (defining_clauses y c).
Proof.
  intros Y. constructor; [rewrite satisfies_cons, holds_negation, Y; apply orb_negb_l|].
  apply Forall_map, Forall_forall. intros x I. cbn. rewrite holds_negation, Y.
  destruct (holds a x) eqn:X; [|apply orb_true_r]. apply orb_true_intro, or_introl, existsb_exists. eauto.
Qed.

Theorem define_sound st c : keeps_invariant st (define st c).
Proof.
  unfold define, max_variable. intros st' cost E. accepted.
  apply definition_sound with (later := fun a _ => satisfies a c); [now destruct (scopes st)|lia|].
  intros a b old new _ C S. split; [assumption|].
  assert (Y : holds b (literal_of (variables st + 1)) = satisfies b (set_of c)).
  { rewrite holds_literal_of, new, satisfies_set_of by lia. symmetry. eapply agree_satisfies; eassumption. }
  apply defining_clauses_hold in Y. revert S. generalize (current st).
  induction Y; cbn [fold_left]; auto using add_hard_sound.
Qed.
