(** The live hard clauses of two literals, each as often as it is live, in a hash table. *)

From Mscert Require Import Prelude Table Clauses.
Local Open Scope uint63_scope.

Inductive bucket := NoPair | Pair (x y : literal) (rest : bucket).
Definition binaries := table NoPair.

(** The table's size is a power of two. Pairs that share a literal stay close in memory. *)
Definition slot (b : binaries) (x y : literal) : int := ((x * 2654435761) >> 9 + y >> 1) land (size b - 1).

Fixpoint has_pair (pairs : bucket) (x y : literal) : bool :=
  match pairs with NoPair => false | Pair u v rest => (u =? x) && (v =? y) || has_pair rest x y end.

Fixpoint without_pair (pairs : bucket) (x y : literal) : bucket :=
  match pairs with
  | NoPair => NoPair
  | Pair u v rest => if (u =? x) && (v =? y) then rest else Pair u v (without_pair rest x y)
  end.

Definition note_clause (b : binaries) (c : clause) : binaries :=
  match c with [x; y] => let i := slot b x y in set b i (Pair x y (get b i)) | _ => b end.

Definition forget_clause (b : binaries) (c : clause) : binaries :=
  match c with [x; y] => let i := slot b x y in set b i (without_pair (get b i) x y) | _ => b end.

Definition has_clause (b : binaries) (x y : literal) : bool := has_pair (get b (slot b x y)) x y.

Definition excludes (b : binaries) (x y : literal) : bool :=
  let x' := negation x in let y' := negation y in
  (x' =? y) || if x' <? y' then has_clause b x' y' else has_clause b y' x'.

Fixpoint excludes_all (b : binaries) (x : literal) (ys : list literal) : bool :=
  match ys with [] => true | y :: rest => excludes b x y && excludes_all b x rest end.

Fixpoint exclusive (b : binaries) (xs : list literal) : bool :=
  match xs with [] => true | x :: rest => excludes_all b x rest && exclusive b rest end.

Fixpoint pairs_hold (a : assignment) (pairs : bucket) : Prop :=
  match pairs with NoPair => True | Pair x y rest => satisfies a [x; y] = true /\ pairs_hold a rest end.
Definition binaries_hold (a : assignment) : binaries -> Prop := all (pairs_hold a).

Lemma note_clause_sound a b c : binaries_hold a b -> satisfies a c = true -> binaries_hold a (note_clause b c).
Proof. intros H ?. destruct c as [|x [|y [|]]]; try assumption. apply all_set; [|split]; auto. Qed.

Lemma forget_clause_sound a b c : binaries_hold a b -> binaries_hold a (forget_clause b c).
Proof.
  intros H. destruct c as [|x [|y [|]]]; try assumption. apply all_set; [assumption|].
  specialize (H (slot b x y)). induction (get b _); [easy|]. cbn [without_pair].
  destruct H, (_ && _); [|split]; auto.
Qed.

Lemma has_clause_sound a b x y : binaries_hold a b -> has_clause b x y = true -> satisfies a [x; y] = true.
Proof.
  intros H. unfold has_clause. specialize (H (slot b x y)). induction (get b _) as [|u v]; [easy|].
  destruct H. intros [[->%eqb_correct ->%eqb_correct]%andb_prop|]%orb_prop; auto.
Qed.

Lemma excludes_sound a b x y : binaries_hold a b -> excludes b x y = true -> holds a x && holds a y = false.
Proof.
  intros H [<-%eqb_correct|E]%orb_prop.
  - rewrite holds_negation. apply andb_negb_r.
  - destruct (_ <? _); apply (has_clause_sound a) in E; try assumption;
      cbn in E; rewrite !holds_negation in E; now destruct (holds a x), (holds a y).
Qed.

(** Of k exclusive literals all are false, but for one if their disjunction holds. *)
Lemma exclusive_sound a b xs : binaries_hold a b -> exclusive b xs = true ->
  (sum (fun x => miss a [x]) xs = sum (fun _ => 1) xs - 1 + miss a xs)%Z.
Proof.
  intros H. induction xs as [|x xs IH]; cbn [exclusive]; intros E; [reflexivity|]. accepted.
  assert (holds a x && satisfies a xs = false).
  { clear IH H1. induction xs; cbn in *; accepted; [apply andb_false_r|].
    rewrite andb_orb_distrib_r, (excludes_sound a b) by assumption. auto. }
  sums. rewrite IH by assumption. unfold miss. rewrite !satisfies_cons.
  destruct (holds a x), (satisfies a xs); cbn; lia.
Qed.
