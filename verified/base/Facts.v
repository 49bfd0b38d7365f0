(** The literals assumed or propagated so far. *)

From Mscert Require Import Prelude Table Clauses.

(** For each literal, whether it is false: that is what a walk asks most. *)
Definition facts := table false.
Definition is_false (f : facts) (x : literal) : bool := get f x.
Definition is_true (f : facts) (x : literal) : bool := get f (negation x).
Definition make_true (f : facts) (x : literal) : facts := set f (negation x) true.

Fixpoint open_literals (f : facts) (c : clause) : clause :=
  match c with
  | [] => []
  | x :: rest => if is_false f x then open_literals f rest else x :: open_literals f rest
  end.

(** Also tells whether any of the literals was false. *)
Fixpoint make_all_true (f : facts) (xs : list literal) (clash : bool) : facts * bool :=
  match xs with
  | [] => (f, clash)
  | x :: rest => if is_false f x then make_all_true f rest true else make_all_true (make_true f x) rest clash
  end.

Definition facts_hold (a : assignment) (f : facts) : Prop := forall x, is_false f x = true -> holds a x = false.

Lemma make_true_sound a f x : facts_hold a f -> holds a x = true -> facts_hold a (make_true f x).
Proof.
  intros H T y. unfold is_false, make_true. rewrite get_set.
  destruct (eqbP (negation x) y) as [<-%to_Z_inj|]; [now rewrite holds_negation, T|apply H].
Qed.

Lemma is_true_sound a f x : facts_hold a f -> is_true f x = true -> holds a x = true.
Proof. intros H T%H. rewrite holds_negation in T. now destruct (holds a x). Qed.

Lemma satisfies_open a f c : facts_hold a f -> satisfies a (open_literals f c) = satisfies a c.
Proof.
  intros H. induction c as [|x c IH]; [reflexivity|]. cbn [open_literals].
  destruct (is_false f x) eqn:F; rewrite !satisfies_cons, IH, ?(H x F); reflexivity.
Qed.

Lemma miss_open a f c : facts_hold a f -> miss a (open_literals f c) = miss a c.
Proof. intros. unfold miss. now rewrite satisfies_open. Qed.

Lemma make_all_true_sound a xs : forall f, facts_hold a f -> forallb (holds a) xs = true ->
  exists f', make_all_true f xs false = (f', false) /\ facts_hold a f'.
Proof.
  induction xs as [|x xs IH]; cbn; intros f H T; accepted; [eauto|].
  destruct (is_false f x) eqn:F; [apply H in F; congruence|auto using make_true_sound].
Qed.

Lemma satisfies_negations a c : satisfies a (map negation c) = negb (forallb (holds a) c).
Proof. induction c; cbn; [reflexivity|]. now rewrite negb_andb, holds_negation, <- IHc. Qed.

Lemma negations_hold a c : forallb (holds a) (map negation c) = negb (satisfies a c).
Proof. induction c; cbn; [reflexivity|]. now rewrite negb_orb, holds_negation, IHc. Qed.
