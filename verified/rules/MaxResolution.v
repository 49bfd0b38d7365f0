(** [msres] and [split], and their products, which the classic dialect shares. *)

From Mscert Require Import Prelude Clauses Facts Database.

Definition without (x : literal) (c : clause) : clause := filter (fun y => negb (y =? x)%uint63) c.

Fixpoint compensations (start rest : clause) : list clause :=
  match rest with [] => [] | y :: rest => (negation y :: start) :: compensations (y :: start) rest end.

Definition resolvent (p : literal) (first second : clause) : clause :=
  without p first ++ without (negation p) second.

Definition max_step_literals : int := 50000000.

Definition products (p : literal) (first second : clause) (of_first of_second : bool) : option (list clause) :=
  let a := without p first in
  let b := without (negation p) second in
  let count := ((if of_first then length_of b else 0) + (if of_second then length_of a else 0))%uint63 in
  require (count * (length_of a + length_of b) <=? max_step_literals)%uint63 in
  Some ((a ++ b) :: (if of_first then compensations (p :: a) b else [])
                 ++ (if of_second then compensations (negation p :: b) a else [])).

Definition halves (x : literal) (c : clause) : list clause := [x :: c; negation x :: c].

Definition add_products (add_set : database -> weight -> clause -> database)
  (w : weight) db (cs : list clause) :=
  fold_left (fun db c => let c := set_of c in if is_tautology c then db else add_set db w c) cs db.

Definition clause_in (e : entry) : option clause := match e with Hard c | Soft c _ => Some c | _ => None end.

Definition msres (db : database) (w : Z) (p : literal) (i j : int) : option database :=
  let first := lookup db i in
  let second := lookup db j in
  let? a := clause_in first in
  let? b := clause_in second in
  require (0 <? w) && contains a p && contains b (negation p) && (is_soft first || is_soft second) in
  let? cs := products p (open_literals (known db) a) (open_literals (known db) b) (is_soft first)
    (is_soft second) in
  let? db := pay_all w db [i; j] in
  Some (add_products add_set (soft w) db cs).

Definition split (db : database) (w : Z) (x : literal) (id : int) : option database :=
  match lookup db id with
  | Soft c _ =>
      require 0 <? w in
      let? paid := pay_all w db [id] in
      Some (add_products add_set (soft w) paid (halves x (open_literals (known db) c)))
  | _ => None
  end.

Lemma satisfies_without a x c : satisfies a c = true -> holds a x || satisfies a (without x c) = true.
Proof.
  apply (satisfies_incl a c (x :: without x c)). intros y ?. destruct (eqbP y x) as [->%to_Z_inj|]; [now left|].
  right. apply filter_In. split; [assumption|lia].
Qed.

Lemma compensations_sum a rest : forall start,
  sum (miss a) (compensations start rest) = if negb (satisfies a start) && satisfies a rest then 1 else 0.
Proof.
  induction rest as [|y rest IH]; intros start; cbn [compensations]; sums; [now rewrite andb_false_r|].
  rewrite IH. unfold miss. rewrite !satisfies_cons, holds_negation.
  now destruct (holds a y), (satisfies a start), (satisfies a rest).
Qed.

Lemma resolvent_sound a p first second :
  satisfies a first = true -> satisfies a second = true -> satisfies a (resolvent p first second) = true.
Proof.
  intros A%(satisfies_without a p) B%(satisfies_without a (negation p)).
  unfold resolvent. rewrite satisfies_app. rewrite holds_negation in B. lia.
Qed.

Lemma products_sum a p first second of_first of_second cs :
  products p first second of_first of_second = Some cs -> sum (miss a) cs <= miss a first + miss a second.
Proof.
  unfold products. intros. accepted. clear Heqb.
  pose proof (satisfies_without a p first) as A. pose proof (satisfies_without a (negation p) second) as B.
  rewrite sum_cons, sum_app.
  destruct of_first, of_second; rewrite ?compensations_sum, ?sum_nil; unfold miss;
    rewrite ?satisfies_cons, satisfies_app, ?holds_negation in *;
    destruct (holds a p), (satisfies a first), (satisfies a second), (satisfies a (without p first)),
      (satisfies a (without (negation p) second)); try easy; now (discriminate A || discriminate B).
Qed.

Lemma halves_sum a x c : sum (miss a) (halves x c) = miss a c.
Proof.
  unfold halves. sums. unfold miss. rewrite !satisfies_cons, holds_negation.
  now destruct (holds a x), (satisfies a c).
Qed.

Lemma add_products_sound a add w cs : adds_soundly a add -> Forall (admissible a w) cs ->
  forall db cost, sound a db cost ->
  sound a (add_products add w db cs) (cost + charge a w [] * sum (miss a) cs).
Proof.
  intros adds%as_set_sound. unfold add_products.
  induction 1 as [|c cs A _ IH]; intros db cost S; cbn [fold_left]; sums.
  - eapply weaken; [eassumption|lia].
  - pose proof (miss_range a c). destruct (is_tautology _); (eapply weaken; [apply IH; eauto|]);
      destruct w; cbn in *; nia.
Qed.

Lemma add_soft_products_sound a add w cs db cost : adds_soundly a add -> 0 <= w -> sound a db cost ->
  sound a (add_products add (soft w) db cs) (cost + w * sum (miss a) cs).
Proof. intros. eapply weaken; [apply add_products_sound; eauto; now apply Forall_forall|cbn; lia]. Qed.

Lemma clause_in_broken a e c : clause_in e = Some c -> valid a e -> broken a e = miss a c.
Proof. unfold clause_in. intros ? V. accepted; cbn in *; [unfold miss; now rewrite V|reflexivity]. Qed.

Theorem msres_sound upper db w p i j : keeps_sound upper db (msres db w p i j).
Proof.
  unfold msres. intros db' a cost E _ S. accepted. eapply weaken.
  - eapply add_soft_products_sound, pay_all_sound; eauto using add_set_sound. lia.
  - apply (products_sum a) in Heqo1. rewrite !miss_open in Heqo1 by apply S.
    sums. erewrite !clause_in_broken by (eassumption || apply S). nia.
Qed.

Theorem split_sound upper db w x id : keeps_sound upper db (split db w x id).
Proof.
  unfold split. intros db' a cost E _ S. accepted. eapply weaken.
  - eapply add_soft_products_sound, pay_all_sound; eauto using add_set_sound. lia.
  - rewrite halves_sum, miss_open by apply S. sums. rewrite Heqe. cbn. lia.
Qed.
